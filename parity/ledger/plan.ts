import { type BoundStep, Machine } from '../calls/machine.js';
import type { CallRecord } from '../calls/record.js';
import { Changes } from '../program/changes.js';
import { type DtypeName, isDtypeName } from '../program/dtypes.js';
import { isNumpyScalar, isRef, type Observation, type Step, variablesMade } from '../program/types.js';
import { isModelVariable, type ModelVariable, memoryOf, partsOf, sharesMemory } from '../reference/kinds.js';
import { LeftOpen } from '../reference/outcomes.js';
import type { Ledger, LedgerEntry, Situation } from './entry.js';

/** What the harness knows of a step before any subject has run it. */
export interface PlannedStep {
  readonly step: Step;
  readonly record: CallRecord;
  /** Of the target, then of the operand or the dtype argument. With none of them, of the result. */
  readonly dtypes: readonly DtypeName[];
  /** Of the target and the operand, as in `permuted, number`. */
  readonly layout: string;
  /** The most elements and axes of the target, the operand and the result. */
  readonly size: { readonly elements: number; readonly rank: number };
  readonly entries: readonly LedgerEntry[];
  /** What the reference did. */
  readonly answer: Observation;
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
  const number = step.args?.some(isNumpyScalar) ? 'NumPy scalar' : 'number';
  if (operand !== undefined) parts.push(step.args?.some(isRef) ? one(operand) : number);
  return parts.join(', ');
}

function sizeOf(variables: readonly (ModelVariable | undefined)[]): PlannedStep['size'] {
  let [elements, rank] = [0, 0];
  for (const variable of variables)
    for (const part of variable ? partsOf(variable) : []) {
      elements = Math.max(elements, memoryOf(part)?.values.length ?? 1);
      if (part.kind === 'Tensor') rank = Math.max(rank, part.shape.length);
    }
  return { elements, rank };
}

/** Runs a program on the reference, once, and keeps all that judging it will need. */
export class Planner {
  readonly machine = new Machine();
  readonly plan: PlannedStep[] = [];
  private readonly changes = new Changes();

  constructor(private readonly ledger: Ledger) {}

  /** Throws LeftOpen, and adds nothing, where there is no single right answer. */
  add(step: Step, bound: BoundStep): PlannedStep {
    const { machine, ledger } = this;
    const { record, target, args } = bound;
    const operand = args.find(isModelVariable);
    let situation: Situation = { step, target, operand, args, variables: machine.variables };
    const dtypes = [target?.dtype, operand?.dtype ?? args.find(isDtypeName)].filter(isDtypeName);
    const layout = layoutOf(situation);
    let entries = ledger.applying(record.id, situation);
    let right = entries.find((entry) => entry.right)?.right?.(situation);
    const { result, refusal } = machine.run(bound, step);
    if (refusal !== undefined && right === undefined) {
      situation = { ...situation, refusal };
      entries = ledger.applying(record.id, situation);
      right = entries.find((entry) => entry.right)?.right?.(situation);
    }
    const made = step.as === undefined ? undefined : machine.variables.get(step.as);
    if (dtypes.length === 0 && made !== undefined) dtypes.push(made.dtype);
    const answer =
      refusal === undefined
        ? { result, changed: this.changedBy(step, record) }
        : { error: true, message: refusal };
    const planned = {
      step,
      record,
      dtypes,
      layout,
      size: sizeOf([target, operand, made]),
      entries,
      answer,
      right,
    };
    this.plan.push(planned);
    return planned;
  }

  /** Drops the steps from `length` on, which must have changed no earlier variable. Gives the names that they set. */
  cutTo(length: number): string[] {
    const names = this.plan.splice(length).flatMap(({ step }) => variablesMade(step));
    for (const name of names) {
      this.machine.variables.delete(name);
      this.changes.forget(name);
    }
    return names;
  }

  private changedBy(step: Step, { writes, on }: CallRecord): Observation['changed'] {
    const [all, made] = [[...this.machine.variables], variablesMade(step)];
    // Snapshots are slow to take. A contraction may rearrange its operands, though it writes to none.
    const suspects = writes || on === 'UniTensor' ? all : all.filter(([name]) => made.includes(name));
    return this.changes.in(suspects, (variable) => variable.snapshot());
  }
}

/** The plan stops short where the reference has no single answer. */
export function planOf(steps: readonly Step[], ledger: Ledger): PlannedStep[] {
  const planner = new Planner(ledger);
  try {
    for (const step of steps) {
      const bound = planner.machine.bind(step);
      if (bound === undefined || planner.machine.hasBrokenTensor) break;
      planner.add(step, bound);
    }
  } catch (thrown) {
    if (!(thrown instanceof LeftOpen)) throw thrown;
  }
  return planner.plan;
}

export const stepsIn = (plan: readonly PlannedStep[]): Step[] => plan.map(({ step }) => step);

/** Programs are generated under our own ledger. Only a user's entry needs the reference's variables again. */
export function underLedger(plan: readonly PlannedStep[], ledger: Ledger): readonly PlannedStep[] {
  if (ledger.entries.length === 0) return plan.map((planned) => ({ ...planned, entries: [] }));
  const hasUserEntry = ({ record }: PlannedStep): boolean =>
    ledger.naming(record.id).some(({ rule }) => rule === 'user');
  return plan.some(hasUserEntry) ? planOf(stepsIn(plan), ledger) : plan;
}
