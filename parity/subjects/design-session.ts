import type { Design, Scope } from '../../api/index.js';
import { messageOf } from '../../support/message-of.js';
import { findCall } from '../calls/index.js';
import type { ApiKinds, Site, VariableKind } from '../calls/params.js';
import { type CallRecord, countMade } from '../calls/record.js';
import { Changes } from '../program/changes.js';
import { type Observation, type Result, type Snapshot, type Step, variablesMade } from '../program/types.js';
import { readNextByElement } from './elements.js';
import { snapshotters } from './snapshots.js';
import { type Session, SubjectFault } from './subject.js';

interface Variable<K extends VariableKind = VariableKind> {
  readonly kind: K;
  readonly value: ApiKinds[K];
}

const engineWording =
  /Cannot (read|set) properties|is not (a function|a constructor|iterable)|Cannot (mix|convert)|Maximum call stack|Invalid typed array|outside the bounds/;

/** A slip in the code, which must not pass for a refusal. */
const isCrash = (thrown: unknown): boolean =>
  thrown instanceof SubjectFault ||
  thrown instanceof ReferenceError ||
  ((thrown instanceof TypeError || thrown instanceof RangeError) && engineWording.test(thrown.message));

/** The one adapter: it drives any design through the untyped API. */
export class DesignSession implements Session, Site {
  protected readonly framesKept: number = 0;
  private readonly variables = new Map<string, Variable>();
  private readonly changes = new Changes();
  private readonly liveAtStart: number;
  private readonly scope: Scope;

  constructor(
    readonly design: Design,
    readonly device: number,
  ) {
    this.liveAtStart = design.live_allocations?.() ?? 0;
    this.scope = new design.Scope();
  }

  variable<K extends VariableKind>(name: string, kinds: readonly K[]): ApiKinds[K] {
    const variable = this.variables.get(name);
    const fits = (found: Variable): found is Variable<K> => kinds.some((kind) => kind === found.kind);
    if (variable === undefined || !fits(variable))
      throw new Error(`${name} is not a ${kinds.join(' or a ')} that is set.`);
    return variable.value;
  }

  step(step: Step): Observation {
    const outcome = this.invoke(step);
    const copy = step.call === 'clone' ? this.variables.get(step.as ?? '') : undefined;
    if (copy !== undefined) readNextByElement(copy.value);
    try {
      const changed = this.changes.in(this.variables, (variable) => this.snapshot(variable));
      return changed === undefined ? outcome : { ...outcome, changed };
    } catch (thrown) {
      return { fault: `a variable could not be read: ${messageOf(thrown)}` };
    }
  }

  end(): number {
    this.scope[Symbol.dispose]();
    return (this.design.live_allocations?.() ?? 0) - this.liveAtStart;
  }

  /** How a design says that it lacks a call or a dtype. */
  protected lacks(thrown: unknown): boolean {
    return thrown instanceof Error && thrown.name === 'UnsupportedError';
  }

  /** Throws Unsupported for a lack that the call itself would not show as one. */
  protected checkSupport?(record: CallRecord, target: object | undefined, args: readonly unknown[]): void;

  private snapshot<K extends VariableKind>({ kind, value }: Variable<K>): Snapshot {
    return snapshotters[kind](value, this.design);
  }

  private invoke(step: Step): Observation {
    const { on, call, args = [] } = step;
    const target = on === undefined ? undefined : this.variables.get(on);
    if (on !== undefined && target === undefined) return { error: true, message: `${on} is not set.` };
    const record = findCall(target?.kind, call);
    if (record === undefined) return { unsupported: true };
    const depth = Error.stackTraceLimit;
    // Refusals are common here, and their stack traces cost more than the calls do.
    Error.stackTraceLimit = this.framesKept;
    try {
      this.checkSupport?.(record, target?.value, args);
      const given = record.invoke(
        target?.value ?? this,
        record.params.map((param, i) => param.api(args[i], this)),
        this,
      );
      // biome-ignore-start lint/nursery/noUnsafeTypeAssertion: defineCall ties what invoke returns to `makes`
      if (record.makes === undefined) return given === undefined ? {} : { result: given as Result };
      const made = (record.judged ? given : [given]) as ApiKinds[VariableKind][];
      // biome-ignore-end lint/nursery/noUnsafeTypeAssertion: as above
      const wanted = countMade(record, args);
      if (made.length !== wanted) return { result: `a list of ${made.length}, not of ${wanted}` };
      for (const [place, name] of variablesMade(step).entries())
        this.variables.set(name, { kind: record.makes, value: made[place] });
      return {};
    } catch (thrown) {
      if (this.lacks(thrown)) return { unsupported: true, message: messageOf(thrown) };
      return isCrash(thrown) ? { fault: `threw ${thrown}` } : { error: true, message: messageOf(thrown) };
    } finally {
      Error.stackTraceLimit = depth;
    }
  }
}
