import { bytesOf, type Dense } from '../cases/dense.js';
import type { Adapter } from '../results.js';

/** A result in row-major order. Where it can, `lanes` shows the subject's own memory. */
export interface Contents {
  readonly shape: readonly number[];
  readonly lanes: ArrayBufferView;
}

/** What one timed call made. Only `release` is timed. */
export interface Outcome {
  read(): Contents;
  release?(): void;
}

/** Takes the operands in, untimed, and gives the call to time. */
export type Job = (operands: readonly Dense[], size: number) => () => Outcome;

export interface Subject {
  /** By case name. */
  readonly jobs: Readonly<Record<string, Job>>;
  readonly adapter?: Adapter;
  /** Runs the library's loops over every dtype it has, as a program that mixes them would. */
  exercise?(): void;
}

/** The subject cannot run on this machine. */
export class Unavailable extends Error {}

export const EXERCISE_SIDE = 48;
export const EXERCISE_REPEATS = 3;

/** Square blocks, one after another. */
export const stacked = (blocks: readonly ArrayBufferView[], side: number): Contents => ({
  shape: [blocks.length, side, side],
  lanes: Buffer.concat(blocks.map(bytesOf)),
});
