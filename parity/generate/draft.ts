import type { Ledger, LedgerEntry } from '../ledger/entry.js';
import type { Ref, Step } from '../program/types.js';
import { type BoundStep, Machine } from '../reference/machine.js';
import { isModelVariable, type ModelVariable } from '../reference/variables.js';
import type { Draw } from './draw.js';

export function variableName(index: number): string {
  return String.fromCharCode(97 + (index % 26)) + (index < 26 ? '' : Math.floor(index / 26));
}

/** A program in the making. It runs on the reference as it grows, so that each step can fit the live variables. */
export class Draft {
  readonly steps: Step[] = [];
  readonly machine = new Machine();
  /** Why the reference refused the latest step, if it did. */
  lastRefusal: string | undefined;
  /** The entries of the ledger, if there is one, that apply to the latest step. */
  lastEntries: readonly LedgerEntry[] = [];
  private named = 0;

  constructor(
    readonly draw: Draw,
    private readonly ledger?: Ledger,
  ) {}

  /** Adds one step as it is. */
  add(call: string, args: readonly unknown[], on: string | undefined, makes: boolean): Step {
    const as = makes ? variableName(this.named) : undefined;
    const step: Step = { as, on, call, args: args.length === 0 ? undefined : args };
    const bound = this.machine.bind(step);
    if (bound === undefined)
      throw new Error(`The generator made a step that cannot run: ${JSON.stringify(step)}`);
    const entries = this.entriesOn(step, bound);
    this.lastRefusal = this.machine.run(bound, as).refusal;
    this.lastEntries =
      this.lastRefusal === undefined ? entries : this.entriesOn(step, bound, this.lastRefusal);
    this.steps.push(step);
    if (makes) this.named++;
    return step;
  }

  make(call: string, args: readonly unknown[], on?: string): Ref {
    const ref = variableName(this.named);
    this.add(call, args, on, true);
    return { ref };
  }

  live(suits: (variable: ModelVariable) => boolean): string[] {
    const names: string[] = [];
    for (const [name, variable] of this.machine.variables) if (suits(variable)) names.push(name);
    return names;
  }

  nameOf(target: ModelVariable): string {
    return this.live((variable) => variable === target)[0];
  }

  /** Drops the steps from `length` on, which must have changed no earlier variable. */
  protected cutTo(length: number): void {
    for (const { as } of this.steps.splice(length)) {
      if (as === undefined) continue;
      this.machine.variables.delete(as);
      this.named--;
    }
  }

  private entriesOn(step: Step, { record, target, args }: BoundStep, refusal?: string): LedgerEntry[] {
    const { variables } = this.machine;
    const operand = args.find(isModelVariable);
    return this.ledger?.applying(record.id, { step, target, operand, args, variables, refusal }) ?? [];
  }
}
