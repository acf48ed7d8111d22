// An iteration that is unstable is right or wrong by its rounding, which differs from one build to the next.
import type { Ledger } from '../ledger/entry.js';
import { type PlannedStep, planOf, stepsIn } from '../ledger/plan.js';
import { encode } from '../program/encoding.js';
import type { Step } from '../program/types.js';
import { fromReal } from '../reference/numbers.js';

const factors = [0.7, 0.9, 1.1, 1.3, 1.7, 1.9, 2.3, 2.9];

/** If the program ends in Lanczos: the same on multiples of the operator, which are as hard and round otherwise. */
export function withOtherRounding(plan: readonly PlannedStep[], ledger: Ledger): PlannedStep[][] {
  const { step, record, dtypes } = plan[plan.length - 1];
  const [dtype] = dtypes;
  if (record.id !== 'linalg.Lanczos') return [];
  return factors
    .map((factor): Step[] => [
      ...stepsIn(plan).slice(0, -1),
      { as: 'scaled', on: step.on, call: 'Mul', args: [{ dtype, value: encode(fromReal(factor, dtype)) }] },
      { ...step, on: 'scaled' },
    ])
    .map((steps) => planOf(steps, ledger))
    .filter(({ length }) => length > plan.length);
}
