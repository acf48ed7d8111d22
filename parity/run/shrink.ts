import fc from 'fast-check';
import type { Ledger } from '../ledger/entry.js';
import { type PlannedStep, planOf, stepsIn } from '../ledger/plan.js';
import type { Step } from '../program/types.js';
import { type Shrinker, ShrinkingProgram } from '../shrink/arbitrary.js';
import { tidied } from '../shrink/steps.js';
import { SubjectLost } from '../subjects/subject.js';
import { type Finding, judge, type Pair } from './judge.js';

/** A program whose last step fails. */
export interface Case {
  readonly plan: readonly PlannedStep[];
  readonly finding: Finding;
}

export const caseOf = (plan: readonly PlannedStep[], finding: Finding): Case => ({
  plan: plan.slice(0, finding.index + 1),
  finding,
});

export const stepsOf = ({ plan }: Case): Step[] => stepsIn(plan);

/** A subject that hangs makes every try slow, so shrinking settles for what it has by then. */
const mostSeconds = 20;

export async function shrink(
  pair: Pair,
  ledger: Ledger,
  original: Case,
  shrinkers: readonly Shrinker[],
  signal?: AbortSignal,
): Promise<Case> {
  const deadline = performance.now() + mostSeconds * 1000;
  const { aspect } = original.finding.difference;
  const call = original.plan[original.finding.index].record;
  const start = stepsOf(original);
  let smallest = original;
  let trouble: unknown;

  async function holds(steps: readonly Step[]): Promise<boolean> {
    if (steps === start) return false;
    if (trouble !== undefined || signal?.aborted || performance.now() > deadline) return true;
    const plan = planOf(tidied(steps), ledger);
    if (plan.length < steps.length) return true;
    const { finding } = await judge(pair, plan);
    // Only the same kind of failure counts, or shrinking would wander from a rare cause to a common one.
    if (signal?.aborted || finding?.index !== plan.length - 1 || finding.difference.aspect !== aspect)
      return true;
    if (aspect !== 'leak' && plan[finding.index].record !== call) return true;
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
