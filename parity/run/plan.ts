import type { CallRecord } from '../calls/record.js';
import type { Ledger, LedgerEntry, Situation } from '../ledger/entry.js';
import { type DtypeName, isDtypeName } from '../program/dtypes.js';
import { isRef, type Observation, type Step } from '../program/types.js';
import { Machine } from '../reference/machine.js';
import { LeftOpen } from '../reference/outcomes.js';
import { isModelVariable, type ModelVariable, sharesMemory } from '../reference/variables.js';

/** What the harness knows of a step before any subject has run it. */
export interface PlannedStep {
  readonly step: Step;
  readonly record: CallRecord;
  /** Of the target, then of the operand or the dtype argument. With none of them, of the result. */
  readonly dtypes: readonly DtypeName[];
  /** Of the target and the operand, as in `permuted, number`. */
  readonly layout: string;
  readonly entries: readonly LedgerEntry[];
  /** Set where an entry has a right answer of its own. */
  readonly right?: Observation;
}

function layoutOf({ step, target, operand, variables }: Situation): string {
  const one = (variable: ModelVariable): string => {
    if (variable.kind === 'UniTensor')
      return `${variable.symmetric ? 'block' : 'dense'}${variable.contiguous ? '' : ' permuted'}`;
    if (variable.kind !== 'Tensor') return variable.kind.toLowerCase();
    return !variable.contiguous ? 'permuted' : variable.storage.values.length === 1 ? 'single' : 'contiguous';
  };
  const parts =
    target === undefined ? [] : [one(target) + (sharesMemory(target, variables) ? ' shared' : '')];
  if (operand !== undefined) parts.push(step.args?.some(isRef) ? one(operand) : 'number');
  return parts.join(', ');
}

/** Runs the program on the reference. The plan stops short where the reference has no single answer. */
export function planOf(steps: readonly Step[], ledger: Ledger): PlannedStep[] {
  const machine = new Machine();
  const plan: PlannedStep[] = [];
  for (const step of steps) {
    const bound = machine.bind(step);
    if (bound === undefined || machine.hasBrokenTensor) break;
    const { record, target, args } = bound;
    const operand = args.find(isModelVariable);
    let situation: Situation = { step, target, operand, args, variables: machine.variables };
    const dtypes = [target?.dtype, operand?.dtype ?? args.find(isDtypeName)].filter(isDtypeName);
    const layout = layoutOf(situation);
    let entries = ledger.applying(record.id, situation);
    let right = entries.find((entry) => entry.right)?.right?.(situation);
    try {
      const { refusal } = machine.run(bound, step.as);
      if (refusal !== undefined && right === undefined) {
        situation = { ...situation, refusal };
        entries = ledger.applying(record.id, situation);
        right = entries.find((entry) => entry.right)?.right?.(situation);
      }
    } catch (thrown) {
      if (thrown instanceof LeftOpen) break;
      throw thrown;
    }
    const made = step.as === undefined ? undefined : machine.variables.get(step.as);
    if (dtypes.length === 0 && made !== undefined) dtypes.push(made.dtype);
    plan.push({ step, record, dtypes, layout, entries, right });
  }
  return plan;
}
