import fc from 'fast-check';
import type { CallRecord } from '../calls/record.js';
import { ledgerEntries } from '../ledger/index.js';
import type { PlannedStep } from '../ledger/plan.js';
import { upTo } from '../reference/variables.js';
import { aimAt } from './aimed.js';
import { programsOf, type SweepProgram } from './cells.js';
import type { Draw } from './draw.js';
import { Drawn } from './drawn.js';
import { randomProgram } from './programs.js';
import { sweepGroups } from './sweep.js';

/** The `index`th of `count` parts of a run, counted from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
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

function piecesOf(draw: Draw): Piece[] {
  const groups = sweepGroups(draw).map(
    (group): Piece => ({
      wave: group.wave,
      cells: group.records.length,
      *programs(source, wanted) {
        const records = group.records.filter((record) => wanted.includes(record));
        yield* programsOf(source, { ...group, records });
        const cells = group.records.length - records.length;
        if (cells > 0) yield { plan: [], cells, entries: [] };
      },
    }),
  );
  const aimed = ledgerEntries
    .map(aimAt)
    .flatMap((aim) =>
      upTo(aimedAtEntry).map(
        (turn): Piece => ({ wave: turn % 2, cells: 1, programs: (source) => [aim(source)] }),
      ),
    );
  return draw.shuffled([...groups, ...aimed]).sort((a, b) => a.wave - b.wave);
}

/**
 * The programs of a run, in batches. Each batch has a seed of its own, so that the shards of a run together
 * make the same programs as the whole.
 */
export class Schedule {
  private readonly pieces: Piece[];

  constructor(
    private readonly seed: number,
    private readonly shard: Shard = { index: 1, count: 1 },
  ) {
    [this.pieces] = fc.sample(new Drawn(piecesOf), { seed, numRuns: 1 });
  }

  /** The cells that fall to this shard. */
  get sweepSize(): number {
    return [...this.batches(this.pieces.length, piecesInBatch)]
      .flatMap(({ start, size }) => this.pieces.slice(start, start + size))
      .reduce((sum, { cells }) => sum + cells, 0);
  }

  *sweep(wanted: Wanted): Generator<SweepProgram> {
    for (const { start, size } of this.batches(this.pieces.length, piecesInBatch)) {
      const pieces = this.pieces.slice(start, start + size);
      yield* this.sample(-1 - start, (draw) =>
        pieces.flatMap((piece) => [...piece.programs(draw, wanted())]),
      );
    }
  }

  /** Mostly long programs, and some of the sweep's again with other values. */
  *random(runs: number, wanted: Wanted): Generator<readonly PlannedStep[]> {
    const again = (draw: Draw): readonly PlannedStep[] | undefined => {
      for (const { plan } of draw.pick(this.pieces).programs(draw, wanted()))
        if (plan.length > 0) return plan;
      return undefined;
    };
    for (const { start, size } of this.batches(runs, programsInBatch)) {
      yield* this.sample(start, (draw) =>
        upTo(size).map(() => (draw.chance(0.4) && again(draw)) || randomProgram(draw, wanted())),
      );
    }
  }

  private *batches(total: number, most: number): Generator<{ start: number; size: number }> {
    const { index, count } = this.shard;
    for (let start = (index - 1) * most; start < total; start += count * most) {
      yield { start, size: Math.min(most, total - start) };
    }
  }

  private sample<T>(batch: number, build: (draw: Draw) => T): T {
    const seed = Math.imul(this.seed + 1, 0x9e3779b1) ^ Math.imul(batch, 0x85ebca6b);
    return fc.sample(new Drawn(build), { seed, numRuns: 1 })[0];
  }
}
