import fc from 'fast-check';
import type { CallRecord } from '../calls/record.js';
import type { Step } from '../program/types.js';
import { Drawn } from './arbitrary.js';
import type { Draw } from './draw.js';
import { cellProgram, randomProgram } from './programs.js';
import { type Cell, sweepRounds } from './sweep.js';

/** The `index`th of `count` parts of a run, counted from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

const batchSize = 50;

/**
 * The programs of a run, in batches. Each batch has a seed of its own, so that the shards of a run together
 * make the same programs as the whole.
 */
export class Schedule {
  private readonly cells: Cell[];

  constructor(
    private readonly seed: number,
    private readonly shard: Shard = { index: 1, count: 1 },
  ) {
    const shuffled = new Drawn((draw) => sweepRounds().flatMap((round) => draw.shuffled(round)));
    [this.cells] = fc.sample(shuffled, { seed, numRuns: 1 });
  }

  /** The cells that fall to this shard. */
  get sweepSize(): number {
    return [...this.batches(this.cells.length)].reduce((sum, { size }) => sum + size, 0);
  }

  *sweep(): Generator<readonly Step[]> {
    for (const { start, size } of this.batches(this.cells.length)) {
      let next = start;
      yield* this.sample(-1 - start, size, (draw) => cellProgram(draw, this.cells[next++]));
    }
  }

  /** Mostly long programs, and some cells of the sweep again with other values. */
  *random(runs: number, records: () => readonly CallRecord[]): Generator<readonly Step[]> {
    for (const { start, size } of this.batches(runs)) {
      yield* this.sample(start, size, (draw) =>
        draw.chance(0.4) ? cellProgram(draw, draw.pick(this.cells)) : randomProgram(draw, records()),
      );
    }
  }

  private *batches(programs: number): Generator<{ start: number; size: number }> {
    const { index, count } = this.shard;
    for (let start = (index - 1) * batchSize; start < programs; start += count * batchSize) {
      yield { start, size: Math.min(batchSize, programs - start) };
    }
  }

  private sample(batch: number, numRuns: number, build: (draw: Draw) => Step[]): (readonly Step[])[] {
    const seed = Math.imul(this.seed + 1, 0x9e3779b1) ^ Math.imul(batch, 0x85ebca6b);
    return fc.sample(new Drawn(build), { seed, numRuns });
  }
}
