import type { CallRecord } from '../calls/record.js';
import type { LedgerEntry } from '../ledger/entry.js';
import type { PlannedStep } from '../ledger/plan.js';
import type { Step } from '../program/types.js';
import { refusals } from '../reference/outcomes.js';
import { Builder } from './builder.js';
import type { Draw } from './draw.js';
import { type Palette, plain } from './palettes.js';
import { probe, probeLarge } from './probes.js';
import type { Wishes } from './wishes.js';

/** Calls that can share their target and operand. Each is a cell of the sweep. */
export interface Group {
  readonly records: readonly CallRecord[];
  readonly wishes: Wishes;
  readonly palette: Palette;
}

export interface SweepProgram {
  readonly plan: readonly PlannedStep[];
  /** How many cells it finishes. */
  readonly cells: number;
  /** Those that apply to the last of its cells. */
  readonly entries: readonly LedgerEntry[];
}

interface Cell {
  readonly record: CallRecord;
  palette: Palette;
  zeros: Wishes['zeros'];
  tries: number;
}

const [mostTries, mostLargeTries] = [7, 3];

export const divides = ({ name }: CallRecord): boolean => /Div|Mod/.test(name);

/** It needs a target of its own shape, or leaves the target in another layout. */
const goesAlone = ({ targetShape, newTarget, writes, forms }: CallRecord, { invalid }: Wishes): boolean =>
  (targetShape ?? newTarget) !== undefined || (writes === true && forms === undefined && !invalid);

/** It may leave the elements alike or rounded, and a later call's fault could hide in that. */
const blursTarget = ({ writes, name }: CallRecord): boolean =>
  writes === true && !/^(Add_|Sub_|set_at|set_index|slice_Add_)$/.test(name);

/** The first cell, and others that can go with it. Every variable is read after every step, so they are few. */
function nextCells(waiting: readonly Cell[], wishes: Wishes): Cell[] {
  const [first] = waiting;
  if (goesAlone(first.record, wishes)) return [first];
  const alike = waiting.filter(
    ({ record, palette, zeros }) =>
      palette === first.palette && zeros === first.zeros && !goesAlone(record, wishes),
  );
  const readers = alike.filter(({ record }) => !record.writes);
  const writers = alike.filter(({ record }) => record.writes);
  return [
    ...readers.slice(0, wishes.invalid ? 10 : first.record.on === 'UniTensor' ? 3 : 5),
    ...writers.slice(0, wishes.invalid ? 8 : 3),
  ];
}

/** Readies a cell for another try, after it came out open or dividing by zero. False if it has had enough. */
function tame(cell: Cell, open: boolean): boolean {
  const { palette } = cell;
  if (open) cell.palette = palette.tamer ?? (palette.large ? palette : plain);
  if (divides(cell.record))
    cell.zeros = cell.record.name === 'rDiv' ? 'not in the target' : 'not in the operand';
  return ++cell.tries < (palette.large ? mostLargeTries : mostTries);
}

/** One program on one target. Takes the cells that it finishes out of `waiting`. */
function nextProgram(draw: Draw, waiting: Cell[], wishes: Wishes): SweepProgram {
  const builder = new Builder(draw);
  const before = waiting.length;
  const tried: Step[] = [];
  let entries: readonly LedgerEntry[] = [];
  let probes = false;
  for (const cell of nextCells(waiting, wishes)) {
    const { record, palette, zeros } = cell;
    draw.palette = palette;
    const step = builder.call(record, { ...wishes, zeros }, tried[0]?.on);
    const last = builder.plan.at(-1);
    const byZero = last?.answer.message === refusals.divisionByZero && zeros !== 'operand' && !wishes.invalid;
    if ((step !== undefined && !byZero) || !tame(cell, step === undefined))
      waiting.splice(waiting.indexOf(cell), 1);
    if (step === undefined) continue;
    tried.push(step);
    entries = last?.entries ?? [];
    probes ||= record.makes !== undefined || record.writes === true;
    const target = step.on === undefined ? undefined : builder.machine.variables.get(step.on);
    // Past a ledger entry the subjects' states may have parted, and they could no longer be compared.
    if (entries.length > 0 || builder.machine.hasBrokenTensor || (target && target.dtype !== wishes.dtype))
      break;
    if (wishes.size !== undefined && blursTarget(record)) break;
  }
  if (wishes.size !== undefined) probeLarge(builder, tried);
  // Sharing seldom depends on the pair, so one pair in several is enough.
  else if (
    probes &&
    (wishes.otherDtype === undefined || draw.chance(wishes.otherDtype === wishes.dtype ? 0.7 : 0.15))
  )
    probe(builder, tried);
  return { plan: builder.plan, cells: before - waiting.length, entries };
}

/** Programs that between them make each of the group's calls. Some may be empty. */
export function* programsOf(draw: Draw, { records, wishes, palette }: Group): Generator<SweepProgram> {
  const waiting = draw
    .shuffled(records)
    .map((record): Cell => ({ record, palette, zeros: wishes.zeros, tries: 0 }));
  while (waiting.length > 0) yield nextProgram(draw, waiting, wishes);
}
