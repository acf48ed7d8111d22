import type { Dense } from './dense.js';

export const subjectNames = [
  'raw',
  'legacy',
  'modern',
  'modern-typed',
  'modern-rows',
  'modern-arena',
  'ndarray',
  'numpy-ts',
  'legacy-webgpu',
  'modern-webgpu',
] as const;

export type SubjectName = (typeof subjectNames)[number];

/** A piece of work, stated without any subject's code. `size` is a length, or a count of repeats. */
export interface Case {
  readonly name: string;
  readonly work: string;
  readonly size: number;
  /** Small enough for many calls, so that V8 compiles whole functions and not just their running loops. */
  readonly warmUpSize: number;
  /** The first that runs is the baseline. */
  readonly subjects: readonly SubjectName[];
  operands(size: number): Dense[];
  expected(size: number): Dense;
}
