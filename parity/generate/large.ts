// Tuned code changes path at some size or rank. Which, we do not know, so every call meets operands on both
// sides of each power of two, and above all one past them all: what goes wrong from some size on goes wrong there.

import { calls } from '../calls/index.js';
import type { CallRecord } from '../calls/record.js';
import { type Layout, layouts } from '../calls/supply.js';
import { type DtypeName, dtypeNames, isComplex, isFloating } from '../program/dtypes.js';
import { upTo } from '../reference/variables.js';
import type { Group } from './cells.js';
import type { Depth } from './depth.js';
import type { Draw } from './draw.js';
import type { Size } from './large-shapes.js';
import { largePalette } from './palettes.js';
import type { PlacedGroup } from './sweep.js';

/** In the order in which they run. docs/parity.md says what each adds. */
const waves = ['calls', 'dtypes', 'ranks', 'longer', 'largest', 'powers', 'largest again', 'pairs'] as const;
type Wave = (typeof waves)[number];

const depths: Record<Depth, readonly (Wave | undefined)[]> = {
  least: ['calls'],
  brief: ['calls', 'dtypes'],
  full: ['calls', 'dtypes', 'ranks', 'powers'],
  utmost: waves,
};

interface Round {
  readonly wave?: Wave;
  /** The wave for a call's leading dtype, where that is an earlier one. */
  readonly leadWave?: Wave;
  elements(draw: Draw): number;
  readonly rank?: number;
  /** `usual` is contiguous, but for a call that rearranges. Left out, any layout and shape will do. */
  readonly layout?: 'usual' | 'other' | Layout;
  /** Which of the call's forms of operand. Any, if left out. */
  readonly form?: number;
  readonly edges?: boolean;
  /** A product has few sums, and long ones. */
  readonly deep?: boolean;
}

const past = (power: number) => (draw: Draw) => 2 ** power + 2 * draw.integer(1, 2 ** (power - 6)) + 1;
/** With room for a slice that leaves out a row or two. */
const largest = (draw: Draw): number => past(17)(draw) + 2 ** 12;
const around = (least: number, most: number, offset?: number) => (draw: Draw) =>
  2 ** draw.integer(least, most) + (offset ?? draw.integer(-1, 1));
const ofRank = (rank: number): Pick<Round, 'rank' | 'elements'> => ({
  rank,
  elements: (draw) => Math.round(2 ** rank * draw.pick([1.1, 1.5, 2.2])),
});

const rounds: readonly Round[] = [
  { leadWave: 'calls', wave: 'largest', elements: largest, layout: 'usual', form: 0 },
  { leadWave: 'calls', wave: 'dtypes', ...ofRank(10), layout: 'permuted', form: 0 },
  ...[5, 6, 7, 8, 9].map(
    (rank): Round => ({ leadWave: 'calls', wave: 'ranks', ...ofRank(rank), layout: 'permuted', form: 0 }),
  ),
  { wave: 'dtypes', elements: past(12), layout: 'usual', form: 0 },
  // A minute has room for every dtype at half the largest size, and not at all of it.
  {
    leadWave: 'pairs',
    wave: 'longer',
    elements: (draw) => past(16)(draw) + 2 ** 11,
    layout: 'usual',
    form: 0,
  },
  { leadWave: 'dtypes', wave: 'ranks', elements: past(13), layout: 'other', form: 0 },
  {
    leadWave: 'dtypes',
    wave: 'ranks',
    elements: past(12),
    layout: 'shared',
    form: 1,
    edges: true,
    deep: true,
  },
  { leadWave: 'dtypes', wave: 'powers', ...ofRank(10), layout: 'contiguous' },
  ...[-1, 0, 1].map(
    (offset): Round => ({
      leadWave: 'dtypes',
      wave: 'powers',
      elements: around(5, 11, offset),
      edges: offset === 1,
    }),
  ),
  { leadWave: 'powers', elements: around(12, 17) },
  { leadWave: 'ranks', wave: 'largest again', elements: largest, layout: 'other', form: 0, deep: true },
  { leadWave: 'ranks', wave: 'largest again', elements: largest, layout: 'usual', form: 1 },
  { wave: 'pairs', elements: around(12, 16), edges: true },
];

const pairRound: Round = { elements: past(12) };
const mostIfSlow = 2 ** 12;
const recordsInGroup = 6;
const onParts = /^(real|imag|Conj_?)$/;

const hasLargeOperands = ({ on, makes, large }: CallRecord): boolean =>
  (on ?? makes) !== 'Scalar' && !large?.never;
const hasAxes = ({ on, makes }: CallRecord): boolean => (on ?? makes) !== 'Storage';

function layoutsFor(draw: Draw, { layout }: Round, { large }: CallRecord): [Layout, Layout] {
  if (layout === undefined) return [draw.pick(layouts), draw.pick(layouts.slice(0, 2))];
  if (layout === 'shared') return [layout, 'contiguous'];
  if (layout !== 'usual' && layout !== 'other') return [layout, layout];
  if ((layout === 'usual') !== (large?.rearranges === true)) return ['contiguous', 'contiguous'];
  return ['permuted', draw.pick(layouts.slice(0, 2))];
}

/** Each dtype is once the source of a conversion and once its result. */
function convertedTo(draw: Draw, dtype: DtypeName, turn: number): DtypeName {
  const alike = draw.dtypes.filter((other) => isComplex(other) === isComplex(dtype));
  return alike[(alike.indexOf(dtype) + 1 + (turn % Math.max(1, alike.length - 1))) % alike.length] ?? dtype;
}

interface Choice {
  readonly dtype: DtypeName;
  readonly otherDtype?: DtypeName;
  readonly mostElements: number;
  /** Differs from one round and run to the next, but not between the dtypes. */
  readonly turn: number;
}

/** For records that are alike in their kind, forms and hints. */
function groupOf(draw: Draw, records: readonly CallRecord[], round: Round, choice: Choice): Group {
  const [record] = records;
  const { forms, large } = record;
  const { dtype, turn } = choice;
  const form = forms && (round.form === undefined ? draw.pick(forms) : forms[round.form % forms.length]);
  const otherDtype =
    form && (choice.otherDtype ?? (form === 'dtype' ? convertedTo(draw, dtype, turn) : dtype));
  const [layout, otherLayout] = layoutsFor(draw, round, record);
  const most = Math.min(choice.mostElements, large?.mostElements ?? Infinity);
  const needsMatrix = layout.startsWith('permuted') || large?.values === 'multiplied';
  const size: Size = {
    elements: Math.min(round.elements(draw), most),
    rank: round.rank ?? draw.pick(needsMatrix ? [2, 2, 2, 3] : [1, 1, 2, 2, 3]),
    thin:
      round.rank === undefined &&
      draw.chance(large?.values === 'multiplied' && round.deep ? 1 : round.layout ? 0 : 0.3),
  };
  return {
    records,
    palette: largePalette({
      elements: size.elements,
      use: large?.values,
      mixed: otherDtype !== dtype,
      edges: round.edges,
    }),
    wishes: { dtype, otherDtype, form, layout, otherLayout, size, invalid: false },
  };
}

/** Calls that can share a target, a few at a time. */
function families(draw: Draw, known: readonly CallRecord[]): CallRecord[][] {
  const byKey = new Map<string, CallRecord[]>();
  for (const record of draw.shuffled(known.filter(hasLargeOperands))) {
    const { on, makes, forms, large, name } = record;
    const key = JSON.stringify([on ?? [makes], forms, large ?? {}, onParts.test(name)]);
    byKey.set(key, [...(byKey.get(key) ?? []), record]);
  }
  return [...byKey.values()].flatMap((all) =>
    upTo(Math.ceil(all.length / recordsInGroup)).map((i) =>
      all.slice(i * recordsInGroup, (i + 1) * recordsInGroup),
    ),
  );
}

/** One in which the call has work to do, and legacy no known fault. Integers print faster. */
function leadingDtype(draw: Draw, { name, large }: CallRecord): DtypeName {
  if (onParts.test(name)) return draw.pick(dtypeNames.filter(isComplex));
  if (name === 'print') return draw.pick(['Int64', 'Int32', 'Int16']);
  // Only products of floats go to SIMD, to the BLAS and through a contraction's sectors.
  return draw.pick(['Double', 'Double', 'Float', large?.values === 'multiplied' ? 'Float' : 'Int64']);
}

function suits({ rank, form, wave }: Round, record: CallRecord, mostElements: number): boolean {
  if (rank !== undefined) return hasAxes(record) && !record.large?.lowRank && 2 ** rank <= mostElements;
  // A second round at the largest size must bring something new.
  return wave !== 'largest again' || (form === 0 ? record.on === 'Tensor' : (record.forms?.length ?? 0) > 1);
}

export function largeGroups(
  draw: Draw,
  depth: Depth,
  mostElements: number,
  known: readonly CallRecord[] = calls,
): PlacedGroup[] {
  const groups: PlacedGroup[] = [];
  function place(wave: Wave | undefined, records: readonly CallRecord[], round: Round, choice: Choice): void {
    const index = depths[depth].indexOf(wave);
    if (index >= 0) groups.push({ wave: index, ...groupOf(draw, records, round, choice) });
  }
  for (const records of families(draw, known)) {
    const [record] = records;
    const [usualLead, slow] = [leadingDtype(draw, record), record.large?.slow === true];
    const lead = draw.dtypes.includes(usualLead) ? usualLead : draw.dtypes[0];
    for (const round of rounds.filter((candidate) => suits(candidate, record, mostElements))) {
      const turn = draw.integer(0, 99);
      for (const dtype of dtypeNames) {
        // A decomposition makes Double of any integer.
        const addsNothing = record.judged !== undefined && !isFloating(dtype);
        const usual = addsNothing || (slow && round.wave !== 'dtypes') ? undefined : round.wave;
        const wave = (dtype === lead ? round.leadWave : undefined) ?? usual;
        const most = Math.min(mostElements, slow && wave !== 'calls' ? mostIfSlow + 1 : Infinity);
        place(wave, records, round, { dtype, turn, mostElements: most });
      }
    }
    for (const dtype of record.forms === undefined || slow ? [] : dtypeNames)
      for (const otherDtype of dtypeNames)
        place('pairs', records, pairRound, { dtype, otherDtype, turn: 0, mostElements });
  }
  return groups;
}

/** One call at any size, rank, layout and pair of dtypes. The larger sizes cost more, and are drawn less often. */
export function anyLargeGroup(
  draw: Draw,
  wanted: readonly CallRecord[],
  mostElements: number,
): Group | undefined {
  const suitable = wanted.filter(hasLargeOperands);
  if (suitable.length === 0) return undefined;
  const record = draw.pick(suitable);
  const rank = hasAxes(record) && draw.chance(0.3) ? draw.integer(5, 10) : undefined;
  const most = record.large?.slow ? 12 : draw.pick([10, 12, 14, 16, 19]);
  const round: Round = { rank, elements: around(rank ?? 5, most), edges: draw.chance(0.3) };
  const dtype = draw.pick(draw.dtypes);
  const otherDtype = draw.chance(0.5) ? undefined : draw.pick(draw.dtypes);
  return groupOf(draw, [record], round, { dtype, otherDtype, turn: draw.integer(0, 99), mostElements });
}
