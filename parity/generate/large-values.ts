import type { ValueUse } from '../calls/record.js';
import type { Dice } from '../calls/supply.js';
import { type DtypeName, facts, isComplex, isFloating, isSingle } from '../program/dtypes.js';
import { encode } from '../program/encoding.js';
import { ladderOf } from '../program/pattern.js';
import type { Encoded, Pattern } from '../program/types.js';
import { cast } from '../reference/numbers.js';
import { essentials } from './edges.js';

/** The values of a large program. */
export interface LargeValues {
  /** About how many an operand has, and so how long a sum can be. */
  readonly elements: number;
  readonly use?: ValueUse;
  /** Operands of two dtypes meet, so each keeps to what the other can add exactly. */
  readonly mixed?: boolean;
  /** A few elements are edge values. */
  readonly edges?: boolean;
}

/** As many as the call can take and still be exact, so that a path through a narrower type shows. */
function bitsFor(dtype: DtypeName, { elements, use, mixed }: LargeValues): number {
  const { kind, bits } = facts[dtype];
  const own = isFloating(dtype) ? (isSingle(dtype) ? 24 : 53) : bits - (kind === 'signed' ? 1 : 0);
  const spare = (isSingle(dtype) ? 24 : 53) - Math.ceil(Math.log2(1.5 * elements));
  const halved = Math.max(2, Math.floor((spare - 2) / 2));
  if (use === 'summed') return isFloating(dtype) ? Math.max(2, spare - 1) : own;
  if (use === 'multiplied') return mixed ? 2 : isFloating(dtype) ? halved : own;
  if (use === 'squared') return Math.min(own - 6, halved);
  return use === 'small' && !isFloating(dtype) ? 3 : own - 1;
}

/** None is zero. Where there is a sign they are the odd multiples of a unit around zero, so that sums stay small. */
function ladder(dtype: DtypeName, bits: number): Pick<Pattern, 'span' | 'first' | 'step'> {
  const signed = facts[dtype].kind !== 'unsigned';
  const span = 2 ** Math.min(8, signed ? bits : Math.max(1, bits - 1));
  const unit = bits > 9 ? 2n ** BigInt(bits - 9) - 1n : 1n;
  const wholes = signed ? [BigInt(1 - span) * unit, 2n * unit] : [2n * unit + 1n, unit];
  const [first, step] = wholes.map((whole) => {
    // Floats lie between -8 and 8.
    if (isFloating(dtype)) return Number(whole) * 2 ** (3 - bits);
    return facts[dtype].bits === 64 ? String(whole) : Number(whole);
  });
  return { span, first, step };
}

function edgeValues(draw: Dice, dtype: DtypeName, count: number): [number, Encoded][] {
  const from = isFloating(dtype) ? 'Double' : dtype.startsWith('U') ? 'Uint64' : 'Int64';
  return [0, draw.integer(0, count - 1), -1].map((index) => [
    index,
    encode(cast(draw.pick(essentials(dtype)), from, dtype)),
  ]);
}

/** Values with no symmetry or short period, behind which a wrong index could hide. */
export function aPattern(draw: Dice, dtype: DtypeName, count: number, values: LargeValues): Pattern {
  const { use, edges } = values;
  const common = { dtype, count, seed: draw.integer(1, 999) };
  // A sum of many products would be true everywhere.
  if (dtype === 'Bool')
    return { ...common, span: use === 'multiplied' ? Math.ceil(count ** 0.25) : 2, first: 0, step: 0 };
  if (use === 'compared') return { ...common, span: 2, first: 1, step: 1 };
  const pattern = { ...common, ...ladder(dtype, bitsFor(dtype, values)) };
  // One element decides the answer, or weighs enough to be missed. A loop that stops early never meets the last.
  const rung =
    use === 'highest'
      ? pattern.span
      : use === 'lowest'
        ? -1
        : use === 'squared'
          ? 16 * pattern.span
          : undefined;
  if (rung !== undefined) {
    const place = count > 2 ** 16 ? -1 : draw.pick([-1, -1, 0, draw.integer(0, count - 1)]);
    return { ...pattern, except: [[place, encode(ladderOf(pattern)(rung))]] };
  }
  return edges && use === undefined && !isComplex(dtype)
    ? { ...pattern, except: edgeValues(draw, dtype, count) }
    : pattern;
}
