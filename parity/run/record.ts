import { calls } from '../calls/index.js';
import { leavesBrokenTensor } from '../compare/comparison.js';
import { Schedule } from '../generate/schedule.js';
import { stepsIn } from '../ledger/plan.js';
import type { Observation, Program, RecordedStep, Step } from '../program/types.js';
import type { Subject } from '../subjects/subject.js';
import { asExpectation } from './example.js';

export interface RecordOptions {
  readonly seed: number;
  readonly runs: number;
  readonly sweep: boolean;
  readonly signal?: AbortSignal;
  onProgress?(done: number): Promise<void>;
}

function withExpectations(steps: readonly Step[], observations: readonly Observation[]): RecordedStep[] {
  const recorded: RecordedStep[] = [];
  for (const [index, seen] of observations.entries()) {
    if (seen.unsupported) break;
    recorded.push({
      ...steps[index],
      expect: seen.fault === undefined ? asExpectation(seen) : { undefined: 'crash' },
    });
    if (seen.fault !== undefined || seen.undefined !== undefined || leavesBrokenTensor(seen)) break;
  }
  return recorded;
}

/** What a subject does on generated programs, to be replayed after it has been changed. */
export async function recordPrograms(
  subject: Subject,
  { seed, runs, sweep, signal, onProgress }: RecordOptions,
): Promise<Program[]> {
  // Every value is written down, so the large operands are the smaller ones.
  const schedule = new Schedule(seed, undefined, { depth: 'least', mostElements: 1025 });
  const wanted = runs + (sweep ? schedule.sweepSize + schedule.largeSize : 0);
  const programs: Program[] = [];
  let drawn = 0;
  let done = 0;
  for (const source of [
    ...(sweep ? [schedule.sweep(() => calls), schedule.large(() => calls)] : []),
    schedule.random(runs, () => calls),
  ]) {
    for (const drawing of source) {
      const { plan, cells } = 'cells' in drawing ? drawing : { plan: drawing, cells: 1 };
      const generated = stepsIn(plan);
      done += cells;
      if (++drawn % 100 === 0) await onProgress?.(done / wanted);
      const steps =
        generated.length === 0
          ? []
          : withExpectations(generated, (await subject.run(generated)).observations);
      if (signal?.aborted) return programs;
      if (steps.length > 0) programs.push({ id: `${seed}-${drawn}`, exact: true, steps });
    }
  }
  return programs;
}
