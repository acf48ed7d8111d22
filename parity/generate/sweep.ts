import { calls } from '../calls/index.js';
import { type CallRecord, isShared } from '../calls/record.js';
import type { Layout, OperandForm } from '../calls/supply.js';
import { type DtypeName, dtypeNames, facts, isFloating, isInteger } from '../program/dtypes.js';
import { divides, type Group } from './cells.js';
import type { Draw } from './draw.js';
import { essentials } from './edges.js';
import { edges, mixed, negative, type Palette, plain } from './palettes.js';
import type { Wishes } from './wishes.js';

/**
 * The sweep runs its waves in order, each shuffled.
 * The first alone has every call on every dtype and, UniTensor apart, every pair and form.
 */
export interface PlacedGroup extends Group {
  readonly wave: number;
}

type Round = readonly [wave: number, palette: Palette, layout: Layout, rank?: number];

const tensorRounds: readonly Round[] = [
  [0, edges, 'permuted-shared', 3],
  [0, edges, 'shared', 3],
  [0, edges, 'shared', 1],
  [0, edges, 'permuted', 2],
  [0, negative, 'permuted-shared'],
  [0, plain, 'contiguous'],
  [1, edges, 'contiguous', 2],
  [1, edges, 'permuted-shared', 4],
  [1, plain, 'permuted', 3],
  [2, mixed, 'shared'],
  [3, mixed, 'permuted'],
];

const otherRounds: readonly Round[] = [
  [0, edges, 'permuted-shared'],
  [0, plain, 'contiguous'],
  [2, edges, 'permuted'],
  [3, mixed, 'shared'],
];

const invalidRounds: readonly Round[] = [
  [0, plain, 'permuted-shared', 3],
  [0, plain, 'shared'],
  [2, plain, 'permuted'],
];

/** Of the target and the operand. In either couple, each of the two is once contiguous and once permuted. */
const couples: readonly (readonly (readonly [Layout, Layout])[])[] = [
  [
    ['contiguous', 'contiguous'],
    ['permuted-shared', 'permuted'],
  ],
  [
    ['permuted', 'contiguous'],
    ['shared', 'permuted'],
  ],
];

const kinds = [...new Set(calls.map(({ on }) => on))];
const forms = [...new Set(calls.flatMap((record) => record.forms ?? []))];

const repeated = (records: readonly CallRecord[], times: (record: CallRecord) => number): CallRecord[] =>
  records.flatMap((record) => Array.from({ length: times(record) }, () => record));

function inRounds(records: readonly CallRecord[], rounds: readonly Round[], wishes: Wishes): PlacedGroup[] {
  return rounds.map(([wave, palette, layout, rank]) => ({
    wave,
    records,
    palette,
    wishes: { ...wishes, layout, rank },
  }));
}

/** A call that takes or gives one number meets one value at a time, so it gets a group for each class. */
function withEachEssential(
  records: readonly CallRecord[],
  wishes: Wishes & { dtype: DtypeName },
): PlacedGroup[] {
  return essentials(wishes.otherDtype ?? wishes.dtype).map((_, place) => ({
    wave: 1,
    records,
    palette: { ...plain, pinned: { place, elements: wishes.otherDtype === undefined }, tamer: plain },
    wishes: { ...wishes, layout: 'contiguous', invalid: false },
  }));
}

/** The calls of one dtype, and every call with wrong arguments. All are on one kind of variable. */
function singleGroups(records: readonly CallRecord[]): PlacedGroup[] {
  const [{ on }] = records;
  const isCore = on === 'Tensor' || on === 'Storage';
  const single = records.filter((record) => record.forms === undefined);
  // Arguments can be right or wrong in many ways, and a wrong one that needs no operand costs one step.
  const valid = repeated(
    single,
    ({ params, repeats, judged }) => repeats ?? (isCore && !judged && params.length > 0 ? 2 : 1),
  );
  const invalid = repeated(
    records.filter(({ params, judged }) => (params.length > 0 || judged) && on !== 'Scalar'),
    (record) => (!isCore || record.judged ? 1 : record.forms || record.targetShape ? 2 : 6),
  );
  const reading = single.filter(({ makes, writes }) => on === 'Scalar' || (isCore && !makes && !writes));
  return dtypeNames.flatMap((dtype) => [
    ...inRounds(valid, on === 'Tensor' ? tensorRounds : otherRounds, { dtype, invalid: false }),
    ...inRounds(invalid, invalidRounds, { dtype, invalid: true }),
    ...withEachEssential(reading, { dtype }),
  ]);
}

/** The waves in which a pair meets these calls, each time in another layout. */
function wavesFor(record: CallRecord, form: OperandForm): number[] {
  const { on } = record;
  // A UniTensor takes many steps to make, and leaves its arithmetic to Tensor.
  if (on === 'UniTensor') return [2, 3];
  // The products of linalg are Matmul, which has all four.
  if (form === 'spread' || form === 'storage' || isShared(record)) return [0, 2];
  return on === 'Tensor' && form !== 'dtype' ? [0, 1, 2, 3] : [0, 1];
}

const stores = ({ writes, name }: CallRecord): boolean => writes === true && !/Add|Sub|Mul|Div/.test(name);

function pairGroups(
  draw: Draw,
  records: readonly CallRecord[],
  pair: { dtype: DtypeName; otherDtype: DtypeName; form: OperandForm },
): PlacedGroup[] {
  const { dtype, otherDtype, form } = pair;
  const [first] = records;
  // One NaN or huge term would hide all the others in a sum.
  const palettes = first.rounding === 'always' ? [plain, mixed, plain, edges] : [edges, edges, mixed, plain];
  function inWaves(): PlacedGroup[] {
    const placings = draw.shuffled(couples).flatMap((couple) => draw.shuffled(couple));
    return wavesFor(first, form).map((wave, round) => {
      const [layout, otherLayout] = placings[round];
      return {
        wave,
        records,
        palette: palettes[round],
        wishes: { ...pair, layout, otherLayout, invalid: false },
      };
    });
  }
  const groups = inWaves();
  // Like with like is the common case, and the one with fast paths.
  if (dtype === otherDtype) groups.push(...inWaves());
  if (!isFloating(dtype) && !isFloating(otherDtype)) {
    const wishes = { ...pair, zeros: 'operand', layout: 'contiguous', invalid: false } as const;
    groups.push({
      wave: form === 'spread' ? 2 : 0,
      records: records.filter(divides),
      palette: plain,
      wishes,
    });
  }
  const saturates = isInteger(dtype) && facts[otherDtype].kind === 'float';
  if (form === 'number' && first.on !== 'UniTensor' && (dtype === otherDtype || saturates))
    groups.push(...withEachEssential(records.filter(stores), pair));
  // A number mostly echoes the target, so `x *= 2.7` on integers would be rare. The last essential has a fraction.
  if (form === 'number' && saturates)
    groups.push({
      wave: 0,
      records: records.filter((record) => record.writes && !stores(record)),
      palette: { ...plain, pinned: { place: -1, elements: false }, tamer: plain },
      wishes: { ...pair, layout: 'contiguous', invalid: false },
    });
  return groups;
}

const families = ['linalg', 'sums', 'exact'] as const;
const familyOf = ({ id, rounding }: CallRecord): (typeof families)[number] =>
  id.startsWith('linalg.') ? 'linalg' : rounding === 'always' ? 'sums' : 'exact';

/** Every call over every dtype, pair, form of operand and layout. */
export function sweepGroups(draw: Draw, known: readonly CallRecord[] = calls): PlacedGroup[] {
  const byKind = kinds.map((kind) => known.filter(({ on }) => on === kind));
  const pairs = byKind.flatMap((records) =>
    forms.flatMap((form) =>
      families.flatMap((family) => {
        const alike = records.filter((record) => record.forms?.includes(form) && familyOf(record) === family);
        return (alike.length === 0 ? [] : dtypeNames).flatMap((dtype) =>
          dtypeNames.flatMap((otherDtype) => pairGroups(draw, alike, { dtype, otherDtype, form })),
        );
      }),
    ),
  );
  return [...byKind.flatMap(singleGroups), ...pairs].filter(({ records }) => records.length > 0);
}
