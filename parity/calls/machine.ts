import { type Result, type Step, variablesMade } from '../program/types.js';
import { isModelVariable, type ModelVariable, partsOf } from '../reference/kinds.js';
import { Refusal } from '../reference/outcomes.js';
import { findCall } from './index.js';
import { type CallRecord, countMade } from './record.js';

/** A step with its call looked up and its variables found, before it runs. */
export interface BoundStep {
  readonly record: CallRecord;
  readonly target: ModelVariable | undefined;
  readonly args: readonly unknown[];
}

export interface Outcome {
  readonly result?: Result;
  readonly refusal?: string;
}

/**
 * The reference: the right answer to every call, on plain arrays and exact integers, with no thought for
 * speed. It uses neither design. A step that is refused or left open changes nothing.
 */
export class Machine {
  readonly variables = new Map<string, ModelVariable>();

  /** Undefined when the step names a variable that is unset or of the wrong kind. */
  bind(step: Step): BoundStep | undefined {
    const target = step.on === undefined ? undefined : this.variables.get(step.on);
    const record = findCall(target?.kind, step.call);
    if (record === undefined || (step.on !== undefined && target === undefined)) return undefined;
    if (step.as !== undefined && record.judged && variablesMade(step).length !== countMade(record, step.args))
      return undefined;
    const args = record.params.map((param, i) => param.model(step.args?.[i], this.variables));
    return args.includes(undefined) ? undefined : { record, target, args };
  }

  /** Throws LeftOpen where there is no single right answer. */
  run({ record, target, args }: BoundStep, step: Step): Outcome {
    try {
      const made = record.reference(target, args);
      if (!Array.isArray(made) && !isModelVariable(made)) return { result: made };
      const list = [made].flat();
      for (const [place, name] of variablesMade(step).slice(0, list.length).entries())
        this.variables.set(name, list[place]);
      return {};
    } catch (thrown) {
      if (thrown instanceof Refusal) return { refusal: thrown.reason };
      throw thrown;
    }
  }

  get hasBrokenTensor(): boolean {
    for (const variable of this.variables.values())
      if (partsOf(variable).some((part) => part.kind === 'Tensor' && part.broken)) return true;
    return false;
  }
}
