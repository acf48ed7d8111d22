import type { Dense } from './dense.js';

export const nodeSubjects = [
  'raw',
  'legacy',
  'modern',
  'modern-typed',
  'modern-rows',
  'modern-arena',
  'modern-arena-typed',
  'modern-no-lapack',
  'ndarray',
  'numpy-ts',
  'legacy-webgpu',
  'modern-webgpu',
] as const;

/** Each may be followed by a colon and the interpreter to use. */
export const pythonSubjects = ['numpy', 'cytnx'] as const;

export const subjectNames = [...nodeSubjects, ...pythonSubjects] as const;

export type NodeSubject = (typeof nodeSubjects)[number];
export type PythonSubject = (typeof pythonSubjects)[number];
export type SubjectName = NodeSubject | PythonSubject;

export const isPython = (kind: string): kind is PythonSubject => pythonSubjects.some((name) => name === kind);

/** `cytnx` for `cytnx:.venv/bin/python`. */
export const kindOf = (subject: string): string => subject.split(':')[0].trim().toLowerCase();

/** A piece of work, stated without any subject's code. `size` is a length, or a count of repeats. */
export interface Case {
  readonly name: string;
  readonly work: string;
  readonly size: number;
  /** Small enough for many calls, so that V8 compiles whole functions and not just their running loops. */
  readonly warmUpSize: number;
  /** The first that runs is the baseline. */
  readonly subjects: readonly SubjectName[];
  /** The work writes into its first operand, so the right answer depends on how many `calls` there have been. */
  readonly inPlace?: boolean;
  /** How far a Double may be off, as a share of the largest right value. By default a result is right to the last bit. */
  readonly tolerance?: number;
  operands(size: number): Dense[];
  expected(size: number, calls: number): Dense;
}
