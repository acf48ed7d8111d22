import { findCall } from '../calls/index.js';
import { allowanceFor } from '../program/allowance.js';
import { type DtypeName, isComplex, isFloating } from '../program/dtypes.js';
import {
  isRef,
  isTypedNumber,
  type Observation,
  type Result,
  type Snapshot,
  type Step,
  variablesMade,
  variablesRead,
} from '../program/types.js';
import type { Difference } from './difference.js';
import { judgedDifference, judgingOf } from './judged.js';
import { compareNumbers, compareSnapshots, exactDifference, exactly, type Strictness } from './snapshots.js';

export interface ComparisonOptions {
  readonly capacity?: boolean;
  /** Allows for the real library's division of several elements by one through its reciprocal. */
  readonly reciprocal?: boolean;
}

export interface StepDifference extends Difference {
  /** The step's inputs already differed by rounding, and that may be all there is to it. */
  readonly afterRounding: boolean;
}

const dtypesIn = (snapshot: Snapshot | undefined): DtypeName[] =>
  snapshot === undefined
    ? []
    : snapshot.kind === 'UniTensor'
      ? snapshot.blocks.map(({ tensor }) => tensor.dtype)
      : [snapshot.dtype];

function inputDtypes(step: Step, variables: ReadonlyMap<string, Snapshot>): DtypeName[] {
  const inputs = variablesRead(step).flatMap((name) => dtypesIn(variables.get(name)));
  for (const argument of step.args ?? []) if (isTypedNumber(argument)) inputs.push(argument.dtype);
  return inputs;
}

function roundsOff(
  { on, call }: Step,
  variables: ReadonlyMap<string, Snapshot>,
  inputs: DtypeName[],
): boolean {
  const rounding = findCall(on === undefined ? undefined : variables.get(on)?.kind, call)?.rounding;
  return rounding === 'always' || (rounding === 'complex' && inputs.some(isComplex));
}

/** How far the step's results may be off, given inputs that are the same on both sides. */
export function strictnessAt(step: Step, variables: ReadonlyMap<string, Snapshot>): Strictness {
  const inputs = inputDtypes(step, variables);
  const rounds = roundsOff(step, variables, inputs);
  return {
    ...exactly,
    allowance: (dtype) => (rounds && isFloating(dtype) ? allowanceFor([...inputs, dtype]) : 0),
  };
}

/** A crash on either side, or a refusal on one. */
export function compareOutcomes(left: Observation, right: Observation): Difference | undefined {
  const faulted = left.fault !== undefined || right.fault !== undefined;
  if (!faulted && Boolean(left.error) === Boolean(right.error)) return undefined;
  return {
    aspect: faulted ? 'fault' : 'refusal',
    place: 'the call',
    left: outcomeOf(left),
    right: outcomeOf(right),
  };
}

function outcomeOf({ fault, error, message }: Observation): string {
  return fault ?? (error ? `refused${message ? ` (${message})` : ''}` : 'accepted');
}

function compareTexts(place: string, left: string, right: string): Difference | undefined {
  if (left === right) return undefined;
  let index = 0;
  while (left[index] === right[index]) index++;
  const around = (text: string): string => JSON.stringify(text.slice(Math.max(0, index - 12), index + 20));
  return {
    aspect: 'value',
    place: `${place} near character ${index}`,
    left: around(left),
    right: around(right),
  };
}

export function compareResults(
  left: Result | undefined,
  right: Result | undefined,
  strictness: Strictness = exactly,
): Difference | undefined {
  if (typeof left === 'string' && typeof right === 'string') return compareTexts('the text', left, right);
  if (typeof left === 'object' && typeof right === 'object') {
    if ('hex' in left && 'hex' in right)
      return compareTexts('the hex', left.hex.toLowerCase(), right.hex.toLowerCase());
    if ('dtype' in left && 'dtype' in right) {
      const finding = compareNumbers('result', left, right, strictness);
      return finding === 'near' ? undefined : finding;
    }
  }
  if (left === right) return undefined;
  return {
    aspect: 'value',
    place: 'result',
    left: JSON.stringify(left) ?? 'none',
    right: JSON.stringify(right) ?? 'none',
  };
}

/**
 * Follows two runs of one program, step by step. A variable gets the rounding allowance only from a call
 * that rounds, or from an input on which the two sides have really drifted apart.
 */
export class Comparison {
  private readonly left = new Map<string, Snapshot>();
  private readonly right = new Map<string, Snapshot>();
  private readonly drift = new Map<string, number>();

  /** Results in which the two sides rightly differ. */
  private readonly unsettled = new Set<string>();

  constructor(private readonly options: ComparisonOptions = {}) {}

  /** Why the two sides cannot be compared on this step, if they cannot. */
  obstacleTo(step: Step): string | undefined {
    const readsOne = this.unsettled.size > 0 && variablesRead(step).some((name) => this.unsettled.has(name));
    return readsOne ? 'after a result that is not unique' : undefined;
  }

  step(step: Step, left: Observation, right: Observation): StepDifference | undefined {
    const drifts =
      this.drift.size === 0 ? [] : variablesRead(step).flatMap((name) => this.drift.get(name) ?? []);
    const difference = this.differenceAt(step, left, right, Math.max(0, ...drifts));
    return difference && { ...difference, afterRounding: drifts.length > 0 && difference.aspect === 'value' };
  }

  private differenceAt(
    step: Step,
    left: Observation,
    right: Observation,
    inherited: number,
  ): Difference | undefined {
    const outcome = compareOutcomes(left, right);
    if (outcome !== undefined) return outcome;
    const strictness = this.strictness(step, inherited);
    const judging = left.error ? undefined : judgingOf(step, this.left);
    const before = judging && [new Map(this.left), new Map(this.right)];
    for (const name in left.changed) this.left.set(name, left.changed[name]);
    for (const name in right.changed) this.right.set(name, right.changed[name]);
    const made = variablesMade(step);
    if (!left.error) for (const name of made) this.unsettled.delete(name);
    if (judging && before) {
      const [first, second] = [this.left, this.right].map((after, side) => ({
        step,
        before: before[side],
        after,
      }));
      const difference = judgedDifference(first, second, judging);
      if (difference !== undefined) return difference;
      for (const name of made) {
        this.drift.delete(name);
        if (exactDifference(name, this.left.get(name), this.right.get(name))) this.unsettled.add(name);
      }
    }
    for (const name in { ...left.changed, ...right.changed }) {
      if (judging && made.includes(name)) continue;
      const snapshot = this.left.get(name);
      // A write through a view leaves the rest of a drifted variable as it was.
      const held = name === step.as ? 0 : (this.drift.get(name) ?? 0);
      const allowance = (dtype: DtypeName): number => Math.max(held, strictness.allowance(dtype));
      const finding = compareSnapshots(name, snapshot, this.right.get(name), { ...strictness, allowance });
      if (typeof finding === 'object') return finding;
      if (finding === 'near') this.drift.set(name, Math.max(...dtypesIn(snapshot).map(allowance)));
      else this.drift.delete(name);
    }
    return compareResults(left.result, right.result, strictness);
  }

  private strictness(step: Step, inherited: number): Strictness {
    const { capacity = false, reciprocal = false } = this.options;
    const target = step.on === undefined ? undefined : this.left.get(step.on);
    const inputs = inputDtypes(step, this.left);
    const rounds =
      roundsOff(step, this.left, inputs) || (reciprocal && this.dividesSeveralByOne(step, target));
    const allowance = (dtype: DtypeName): number =>
      isFloating(dtype) && (rounds || inherited > 0)
        ? Math.max(inherited, allowanceFor([...inputs, dtype]))
        : 0;
    return { allowance, capacity };
  }

  private dividesSeveralByOne({ call, args = [] }: Step, target: Snapshot | undefined): boolean {
    if (!/^Div_?$/.test(call) || target?.kind !== 'Tensor' || target.values?.length === 1) return false;
    const divisor = isRef(args[0]) ? this.left.get(args[0].ref) : undefined;
    return divisor === undefined || (divisor.kind === 'Tensor' && divisor.shape?.join() === '1');
  }
}

/** A program ends where a tensor no longer fits its storage. */
export function leavesBrokenTensor({ changed = {} }: Observation): boolean {
  return Object.values(changed).some((snapshot) =>
    snapshot.kind === 'UniTensor'
      ? snapshot.blocks.some(({ tensor }) => tensor.broken)
      : snapshot.kind === 'Tensor' && snapshot.broken === true,
  );
}
