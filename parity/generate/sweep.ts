import { calls } from '../calls/index.js';
import type { CallRecord } from '../calls/record.js';
import { type DtypeName, dtypeNames, isFloating } from '../program/dtypes.js';
import type { Layout, OperandForm, Wishes } from './builder.js';
import { divides, type Group } from './cells.js';
import type { Draw } from './draw.js';
import { edges, mixed, negative, type Palette, plain } from './palettes.js';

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
  [1, edges, 'permuted'],
  [2, mixed, 'shared'],
];

const invalidRounds: readonly Round[] = [
  [0, plain, 'permuted-shared', 3],
  [0, plain, 'shared'],
  [1, plain, 'permuted'],
  [2, plain, 'contiguous'],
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

/** A call with arguments has more ways to go wrong, so it is drawn several times. */
const repeated = (records: readonly CallRecord[], times: number): CallRecord[] =>
  records.flatMap((record) => Array.from({ length: record.params.length > 0 ? times : 1 }, () => record));

function inRounds(records: readonly CallRecord[], rounds: readonly Round[], wishes: Wishes): PlacedGroup[] {
  return rounds.map(([wave, palette, layout, rank]) => ({
    wave,
    records,
    palette,
    wishes: { ...wishes, layout, rank },
  }));
}

/** The calls of one dtype, and every call with wrong arguments. */
function singleGroups(records: readonly CallRecord[]): PlacedGroup[] {
  const [{ on }] = records;
  const times = on === 'Tensor' || on === 'Storage' ? 2 : 1;
  const single = repeated(
    records.filter((record) => record.forms === undefined),
    times,
  );
  const refusable = repeated(
    records.filter(({ params }) => params.length > 0),
    times,
  );
  return dtypeNames.flatMap((dtype) => [
    ...inRounds(single, on === 'Tensor' ? tensorRounds : otherRounds, { dtype, invalid: false }),
    ...inRounds(on === 'Scalar' ? [] : refusable, invalidRounds, { dtype, invalid: true }),
  ]);
}

/** A layout for each wave. Fewer where it matters little: a target of one element, a cast, a UniTensor. */
function layoutsFor(draw: Draw, { on }: CallRecord, form: OperandForm): (readonly [Layout, Layout])[] {
  const all = draw.shuffled(couples).flatMap((couple) => draw.shuffled(couple));
  return on === 'Tensor' && ['variable', 'number', 'single'].includes(form) ? all : all.slice(0, 2);
}

function pairGroups(
  draw: Draw,
  records: readonly CallRecord[],
  pair: { dtype: DtypeName; otherDtype: DtypeName; form: OperandForm },
): PlacedGroup[] {
  const { dtype, otherDtype, form } = pair;
  // One NaN or huge term would hide all the others in a sum.
  const palettes =
    records[0].rounding === 'always' ? [plain, mixed, plain, edges] : [edges, edges, mixed, plain];
  const drawn = (): PlacedGroup[] =>
    layoutsFor(draw, records[0], form).map(([layout, otherLayout], round) => ({
      // A UniTensor takes many steps to make, and leaves its arithmetic to Tensor.
      wave: records[0].on === 'UniTensor' ? round + 2 : round,
      records,
      palette: palettes[round],
      wishes: { ...pair, layout, otherLayout, invalid: false },
    }));
  // Like with like is the common case, and the one with fast paths.
  if (isFloating(dtype) || isFloating(otherDtype))
    return dtype === otherDtype ? [...drawn(), ...drawn()] : drawn();
  const byZero = {
    records: records.filter(divides),
    wishes: { ...pair, zeros: 'operand', invalid: false },
  } as const;
  return [...drawn(), ...(dtype === otherDtype ? drawn() : []), { ...byZero, wave: 1, palette: plain }];
}

/** Every call over every dtype, pair, form of operand and layout. */
export function sweepGroups(draw: Draw): PlacedGroup[] {
  const byKind = kinds.map((kind) => calls.filter(({ on }) => on === kind));
  const pairs = byKind.flatMap((records) =>
    forms.flatMap((form) =>
      [true, false].flatMap((sums) => {
        const alike = records.filter(
          (record) => record.forms?.includes(form) && (record.rounding === 'always') === sums,
        );
        return (alike.length === 0 ? [] : dtypeNames).flatMap((dtype) =>
          dtypeNames.flatMap((otherDtype) => pairGroups(draw, alike, { dtype, otherDtype, form })),
        );
      }),
    ),
  );
  return [...byKind.flatMap(singleGroups), ...pairs].filter(({ records }) => records.length > 0);
}
