import { ourLedger } from '../ledger/index.js';
import { type PlannedStep, Planner } from '../ledger/plan.js';
import type { Ref, Step } from '../program/types.js';
import type { ModelVariable } from '../reference/kinds.js';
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

  constructor(readonly draw: Draw) {}

  /** Adds one step as it is. */
  add(call: string, args: readonly unknown[], on: string | undefined, makes: boolean): Step {
    const as = makes ? variableName(this.named) : undefined;
    const step: Step = { as, on, call, args: args.length === 0 ? undefined : args };
    const bound = this.machine.bind(step);
    if (bound === undefined)
      throw new Error(`The generator made a step that cannot run: ${JSON.stringify(step)}`);
    this.planner.add(step, bound);
    if (makes) this.named++;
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
    return this.machine.variables;
  }

  /** Drops the steps from `length` on, which must have changed no earlier variable. */
  protected cutTo(length: number): void {
    this.named -= this.planner.cutTo(length).length;
  }
}
