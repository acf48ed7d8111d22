import { Machine } from '../calls/machine.js';
import { Changes } from '../program/changes.js';
import type { Observation, Step } from '../program/types.js';
import { LeftOpen } from '../reference/outcomes.js';
import { type LocalSubject, localSubject, type Session } from './subject.js';

class ReferenceSession implements Session {
  private readonly machine = new Machine();
  private readonly changes = new Changes();

  step(step: Step): Observation {
    if (this.machine.hasBrokenTensor) return { undefined: 'a tensor no longer fits its storage' };
    const bound = this.machine.bind(step);
    if (bound === undefined) return { error: true, message: 'a variable is not set' };
    try {
      const { result, refusal } = this.machine.run(bound, step);
      if (refusal !== undefined) return { error: true, message: refusal };
      return { result, changed: this.changes.in(this.machine.variables, (variable) => variable.snapshot()) };
    } catch (thrown) {
      if (thrown instanceof LeftOpen) return { undefined: thrown.reason };
      throw thrown;
    }
  }

  end(): number {
    return 0;
  }
}

export const reference: LocalSubject = localSubject(
  { name: 'reference', resolves: 'all' },
  () => new ReferenceSession(),
);
