import fc from 'fast-check';
import type { Ledger } from '../ledger/entry.js';
import { type PlannedStep, planOf, stepsIn } from '../ledger/plan.js';
import type { Step } from '../program/types.js';
import { type Shrinker, ShrinkingProgram } from '../shrink/arbitrary.js';
import { tidied } from '../shrink/steps.js';
import { SubjectLost } from '../subjects/subject.js';

/** A program whose last step fails. */
export interface Case<Found> {
  readonly plan: readonly PlannedStep[];
  readonly finding: Found;
}

/** A subject that hangs makes every try slow, so shrinking settles for what it has by then. */
const mostSeconds = 20;

export interface ShrinkOptions {
  readonly ledger: Ledger;
  readonly shrinkers: readonly Shrinker[];
  /** The most programs to run. */
  readonly tries?: number;
  readonly signal?: AbortSignal;
}

/** Of a further look at a failure, which must not cost us the failure itself. */
export function unlessLost(error: unknown): undefined {
  if (error instanceof SubjectLost) return undefined;
  throw error;
}

/** `refind` must find only the same kind of failure, or shrinking would wander from a rare cause to a common one. */
export async function shrink<Found>(
  original: Case<Found>,
  refind: (plan: readonly PlannedStep[]) => Promise<Found | undefined>,
  { ledger, shrinkers, tries = Infinity, signal }: ShrinkOptions,
): Promise<Case<Found>> {
  const deadline = performance.now() + mostSeconds * 1000;
  const start = stepsIn(original.plan);
  let smallest = original;
  let tried = 0;
  let trouble: unknown;

  async function holds(steps: readonly Step[]): Promise<boolean> {
    if (steps === start) return false;
    if (trouble !== undefined || signal?.aborted || performance.now() > deadline || tried >= tries)
      return true;
    const plan = planOf(tidied(steps), ledger);
    if (plan.length < steps.length) return true;
    tried++;
    const finding = await refind(plan);
    if (signal?.aborted || finding === undefined) return true;
    smallest = { plan, finding };
    return false;
  }

  // fast-check would take an exception for one more failing program.
  const property = fc.asyncProperty(new ShrinkingProgram(start, shrinkers), (steps) =>
    holds(steps).catch((error: unknown) => {
      trouble = error;
      return true;
    }),
  );
  await fc.check(property, { numRuns: 1 });
  if (trouble !== undefined && !(trouble instanceof SubjectLost)) throw trouble;
  return smallest;
}
