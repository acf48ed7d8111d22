import type { Case } from '../cases/case.js';
import type { Dense } from '../cases/dense.js';
import { Checker } from '../check.js';
import type { Round } from '../contestant.js';
import { type LoopLength, timeLoop } from '../loop.js';
import type { Contents, Job, Outcome } from '../subjects/subject.js';

const release = (outcome: Outcome): void => outcome.release?.();

/** A job with its operands. */
export class Trial {
  readonly #run: () => Outcome;
  readonly #checker: Checker;

  constructor(
    job: Job,
    benchCase: Case,
    size: number,
    operands: readonly Dense[] = benchCase.operands(size),
  ) {
    this.#run = job(operands, size);
    this.#checker = new Checker(benchCase, size);
  }

  /** Times a loop, and then checks its last result, off the clock. */
  round(length: LoopLength, beforeCheck?: (result: Contents) => void): Round {
    const { meanMs, calls, last } = timeLoop(this.#run, { ...length, release });
    const result = last.read();
    beforeCheck?.(result);
    this.#checker.check(result, calls);
    release(last);
    return { meanMs, calls };
  }
}
