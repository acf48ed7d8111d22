import type { Observation, Step } from '../program/types.js';
import { Comparison, leavesBrokenTensor } from './comparison.js';
import type { Difference } from './difference.js';

/** How far two runs of a program agree, and what ends their agreement. */
export interface Agreement {
  readonly steps: number;
  readonly difference?: Difference;
  /** Why the remaining steps say nothing. */
  readonly stopped?: string;
}

/** An append to shared memory breaks the other views, but only a subject with a Storage can show that. */
function outgrowsViews({ call, on = '' }: Step, observation: Observation): boolean {
  if (call !== 'append' || !leavesBrokenTensor(observation)) return false;
  const target = observation.changed?.[on];
  return target?.kind === 'Tensor' && !target.broken;
}

/** A subject may own up to a crash in the words of a recording. Against a defined answer, that is no excuse. */
export function withCrashAsFault(seen: Observation): Observation {
  if (seen.undefined === 'crash') return { fault: 'reported a crash' };
  return seen.undefined === 'memory' ? { fault: 'reported an invalid memory access' } : seen;
}

export function agreementOf(
  steps: readonly Step[],
  left: readonly Observation[],
  right: readonly Observation[],
): Agreement {
  const comparison = new Comparison();
  for (const [index, step] of steps.entries()) {
    const a = left[index];
    const b = a.undefined === undefined && !a.unsupported ? withCrashAsFault(right[index]) : right[index];
    if (a.fault === undefined && b.fault === undefined) {
      if (a.unsupported || b.unsupported) return { steps: index, stopped: 'unsupported' };
      if (a.undefined !== undefined || b.undefined !== undefined)
        return { steps: index, stopped: 'undefined' };
    }
    if (outgrowsViews(step, a) !== outgrowsViews(step, b) && !a.error && !b.error && !a.fault && !b.fault) {
      return { steps: index, stopped: 'after a broken tensor' };
    }
    const obstacle = comparison.obstacleTo(step);
    if (obstacle !== undefined) return { steps: index, stopped: obstacle };
    const found = comparison.step(step, a, b);
    if (found !== undefined) {
      const { afterRounding, ...difference } = found;
      return afterRounding
        ? { steps: index, stopped: 'rounding carried too far' }
        : { steps: index, difference };
    }
    if (leavesBrokenTensor(a)) return { steps: index + 1, stopped: 'after a broken tensor' };
  }
  return { steps: steps.length };
}
