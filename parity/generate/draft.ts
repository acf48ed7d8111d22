import { ourLedger } from '../ledger/index.js';
import { type PlannedStep, Planner } from '../ledger/plan.js';
import { type Ref, type Step, variablesMade } from '../program/types.js';
import type { ModelVariable } from '../reference/kinds.js';
import { upTo } from '../reference/variables.js';
import type { Draw } from './draw.js';

export function variableName(index: number): string {
  return String.fromCharCode(97 + (index % 26)) + (index < 26 ? '' : Math.floor(index / 26));
}

/** A program in the making. It runs on the reference as it grows, so that each step can fit the live variables. */
export class Draft {
  private readonly planner = new Planner(ourLedger);
  readonly plan: readonly PlannedStep[] = this.planner.plan;
  readonly machine = this.planner.machine;
  private named = 0;
  /** Results that subjects may rightly differ in. No later step works on them. */
  private readonly unsettled = new Set<string>();

  constructor(readonly draw: Draw) {}

  /** Adds one step as it is. */
  add(call: string, args: readonly unknown[], on: string | undefined, makes: boolean | number): Step {
    const [as, ...also] = upTo(Number(makes)).map((place) => variableName(this.named + place));
    const step: Step = {
      as,
      ...(also.length > 0 && { also }),
      on,
      call,
      args: args.length === 0 ? undefined : args,
    };
    const bound = this.machine.bind(step);
    if (bound === undefined)
      throw new Error(`The generator made a step that cannot run: ${JSON.stringify(step)}`);
    this.planner.add(step, bound);
    this.named += Number(makes);
    if (bound.record.judged) for (const name of variablesMade(step)) this.unsettled.add(name);
    return step;
  }

  make(call: string, args: readonly unknown[], on?: string): Ref {
    const ref = variableName(this.named);
    this.add(call, args, on, true);
    return { ref };
  }

  change(on: string, call: string, args: readonly unknown[]): void {
    this.add(call, args, on, false);
  }

  get variables(): ReadonlyMap<string, ModelVariable> {
    const { machine, unsettled } = this;
    return unsettled.size === 0
      ? machine.variables
      : new Map([...machine.variables].filter(([name]) => !unsettled.has(name)));
  }

  /** Drops the steps from `length` on, which must have changed no earlier variable. */
  protected cutTo(length: number): void {
    const dropped = this.planner.cutTo(length);
    this.named -= dropped.length;
    for (const name of dropped) this.unsettled.delete(name);
  }
}
