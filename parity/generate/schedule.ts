import fc from 'fast-check';
import { calls } from '../calls/index.js';
import type { CallRecord } from '../calls/record.js';
import { ledgerEntries } from '../ledger/index.js';
import type { PlannedStep } from '../ledger/plan.js';
import { upTo } from '../reference/variables.js';
import { aimAt } from './aimed.js';
import { programsOf, type SweepProgram } from './cells.js';
import type { Depth } from './depth.js';
import type { Draw } from './draw.js';
import { Drawn } from './drawn.js';
import { type Focus, focused, focusOf } from './focus.js';
import { anyLargeGroup, largeGroups } from './large.js';
import { randomProgram } from './programs.js';
import { type PlacedGroup, sweepGroups } from './sweep.js';

/** The `index`th of `count` parts of a run, counted from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** Which calls and dtypes a run has, and how far it goes into large operands. */
export interface Reach {
  readonly focus?: Focus;
  readonly depth?: Depth;
  /** No operand is made much larger. */
  readonly mostElements?: number;
  /** Some numbers are NumPy scalars, for a subject in Python. */
  readonly numpyScalars?: boolean;
}

/** The calls that are still worth generating. */
type Wanted = () => readonly CallRecord[];

/** Some cells of the sweep. */
interface Piece {
  readonly wave: number;
  readonly cells: number;
  programs(draw: Draw, wanted: readonly CallRecord[]): Iterable<SweepProgram>;
}

const piecesInBatch = 10;
const programsInBatch = 50;
const aimedAtEntry = 30;
/** Every so many of the random programs, one is large. */
const largeEvery = 25;

function pieceOf(group: PlacedGroup): Piece {
  return {
    wave: group.wave,
    cells: group.records.length,
    *programs(source, wanted) {
      const records = group.records.filter((record) => wanted.includes(record));
      yield* programsOf(source, { ...group, records });
      const cells = group.records.length - records.length;
      if (cells > 0) yield { plan: [], cells, entries: [] };
    },
  };
}

const inWaves = (draw: Draw, pieces: readonly Piece[]): Piece[] =>
  draw.shuffled(pieces).sort((a, b) => a.wave - b.wave);

function firstPlan(programs: Iterable<SweepProgram>): readonly PlannedStep[] | undefined {
  for (const { plan } of programs) if (plan.length > 0) return plan;
  return undefined;
}

function piecesOf(draw: Draw, focus: Focus): Piece[] {
  const groups = focused(focus, sweepGroups(draw, focus.known)).map(pieceOf);
  const aimed = ledgerEntries
    .flatMap((entry) => aimAt(entry, focus.records) ?? [])
    .flatMap((aim) =>
      upTo(aimedAtEntry).map(
        (turn): Piece => ({ wave: turn % 2, cells: 1, programs: (source) => [aim(source)] }),
      ),
    );
  return inWaves(draw, [...groups, ...aimed]);
}

/**
 * The programs of a run, in batches. Each batch has a seed of its own, so that the shards of a run together
 * make the same programs as the whole.
 */
export class Schedule {
  private readonly pieces: Piece[];
  private readonly mostElements: number;
  private readonly focus: Focus;
  private readonly depth: Depth;
  private readonly numpyScalars: boolean;
  private drawnLarge: Piece[] | undefined;

  constructor(
    private readonly seed: number,
    private readonly shard: Shard = { index: 1, count: 1 },
    { focus = focusOf({}, calls), depth = 'full', mostElements = Infinity, numpyScalars = false }: Reach = {},
  ) {
    [this.focus, this.depth, this.mostElements] = [focus, depth, mostElements];
    this.numpyScalars = numpyScalars;
    [this.pieces] = fc.sample(new Drawn((draw) => piecesOf(draw, focus)), { seed, numRuns: 1 });
  }

  /** The cells that fall to this shard. */
  get sweepSize(): number {
    return this.cellsIn(this.pieces, piecesInBatch);
  }

  get largeSize(): number {
    return this.cellsIn(this.largePieces, 1);
  }

  /** Short programs on large operands. Each is made when it is wanted, since a batch would fill the memory. */
  *large(wanted: Wanted): Generator<SweepProgram> {
    for (const { start } of this.batches(this.largePieces.length, 1))
      yield* this.sample(2 ** 30 + start, (draw) => this.largePieces[start].programs(draw, wanted()));
  }

  *sweep(wanted: Wanted): Generator<SweepProgram> {
    for (const { start, size } of this.batches(this.pieces.length, piecesInBatch)) {
      const pieces = this.pieces.slice(start, start + size);
      yield* this.sample(-1 - start, (draw) =>
        pieces.flatMap((piece) => [...piece.programs(draw, wanted())]),
      );
    }
  }

  /** Mostly long programs, some of the sweep's again with other values, and a few large ones. */
  *random(runs: number, wanted: Wanted, mostElements = Infinity): Generator<readonly PlannedStep[]> {
    const again = (draw: Draw): readonly PlannedStep[] | undefined =>
      firstPlan(draw.pick(this.pieces)?.programs(draw, wanted()) ?? []);
    const large = (draw: Draw): readonly PlannedStep[] | undefined => {
      const group = anyLargeGroup(draw, wanted(), Math.min(mostElements, this.mostElements));
      return group && firstPlan(programsOf(draw, group));
    };
    for (const { start, size } of this.batches(runs, programsInBatch)) {
      yield* this.sample(start, (draw) =>
        upTo(size).map(
          (i) =>
            (i % largeEvery === 1 ? large(draw) : draw.chance(0.4) && again(draw)) ||
            randomProgram(draw, wanted()),
        ),
      );
    }
  }

  private get largePieces(): Piece[] {
    this.drawnLarge ??= this.sample(2 ** 30 - 1, (draw) =>
      inWaves(
        draw,
        focused(this.focus, largeGroups(draw, this.depth, this.mostElements, this.focus.known)).map(pieceOf),
      ),
    );
    return this.drawnLarge;
  }

  private cellsIn(pieces: readonly Piece[], inBatch: number): number {
    return [...this.batches(pieces.length, inBatch)]
      .flatMap(({ start, size }) => pieces.slice(start, start + size))
      .reduce((sum, { cells }) => sum + cells, 0);
  }

  private *batches(total: number, most: number): Generator<{ start: number; size: number }> {
    const { index, count } = this.shard;
    for (let start = (index - 1) * most; start < total; start += count * most) {
      yield { start, size: Math.min(most, total - start) };
    }
  }

  private sample<T>(batch: number, build: (draw: Draw) => T): T {
    const seed = Math.imul(this.seed + 1, 0x9e3779b1) ^ Math.imul(batch, 0x85ebca6b);
    const narrowed = (draw: Draw): T =>
      build(Object.assign(draw, { dtypes: this.focus.dtypes, numpyScalars: this.numpyScalars }));
    return fc.sample(new Drawn(narrowed), { seed, numRuns: 1 })[0];
  }
}
