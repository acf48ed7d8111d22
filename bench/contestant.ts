import type { LoopLength } from './loop.js';
import type { Adapter } from './results.js';

export interface Assignment {
  readonly case: string;
  readonly size: number;
  readonly warmUpMs: number;
}

export interface Readiness {
  /** Why the subject cannot run here. */
  readonly unavailable?: string;
  readonly adapter?: Adapter;
  /** Of an outside library, as in `NumPy 2.1.0`. */
  readonly version?: string;
  /** How far the operands and the first call raised the process's peak memory. */
  readonly peakBytes?: number;
  /** How long that call took. */
  readonly firstMs?: number;
}

export interface Round {
  readonly meanMs: number;
  readonly calls: number;
}

/** A subject on one case, in a process of its own, so that no other's code or garbage shapes its times. */
export interface Contestant extends Disposable {
  prepare(assignment: Assignment): Promise<Readiness>;
  /** Times one loop of calls. Rejects if its last result is wrong. */
  round(length: LoopLength): Promise<Round>;
}

/** For BLAS and OpenMP. Cytnx asks for a thread on each core by name, which only the limit overrules. */
export const oneThread: NodeJS.ProcessEnv = {
  OMP_NUM_THREADS: '1',
  OMP_THREAD_LIMIT: '1',
  OPENBLAS_NUM_THREADS: '1',
  MKL_NUM_THREADS: '1',
  BLIS_NUM_THREADS: '1',
  VECLIB_MAXIMUM_THREADS: '1',
};
