import { findCall } from '../calls/index.js';
import type { CallRecord } from '../calls/record.js';
import { type Kind, type Step, variablesMade } from '../program/types.js';
import { lacking, type PythonCall, spellings } from './calls.js';
import { variable } from './literals.js';

/** A step as Python, in the form that session.py runs. */
export interface Statement extends Omit<PythonCall, 'gives'> {
  readonly gives?: PythonCall['gives'] | Kind;
  /** The Python names of the step's target and of what it makes. */
  readonly target?: string;
  readonly into?: readonly string[];
  /** The program's own names for those. */
  readonly as?: readonly string[];
  /** The call returns a list of this many variables. */
  readonly listOf?: number;
}

/** Each step's record, where it has one. */
export function recordsOf(steps: readonly Step[]): (CallRecord | undefined)[] {
  const kinds = new Map<string, Kind>();
  return steps.map((step) => {
    const { on, call } = step;
    const record = findCall(on === undefined ? undefined : kinds.get(on), call);
    if (record?.makes !== undefined) for (const name of variablesMade(step)) kinds.set(name, record.makes);
    return record;
  });
}

export function statementsOf(steps: readonly Step[]): Statement[] {
  return recordsOf(steps).map((record, index) => {
    const { on, call, args = [] } = steps[index];
    const as = variablesMade(steps[index]);
    const target = on && variable(on);
    const spelled =
      spellings.get(record?.id ?? '')?.(target ?? '', ...args) ??
      lacking(`Python has no ${record?.id ?? call}.`);
    const python = typeof spelled === 'string' ? { code: spelled } : spelled;
    return record?.makes === undefined
      ? { ...python, target }
      : { ...python, gives: record.makes, into: as.map(variable), as, listOf: record.judged?.count?.(args) };
  });
}
