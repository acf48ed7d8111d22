import type { CallRecord } from '../calls/record.js';
import { type DtypeName, dtypeNames, isComplex } from '../program/dtypes.js';
import { encode } from '../program/encoding.js';
import type { Encoded, Ref, Step, TypedNumber } from '../program/types.js';
import { Machine } from '../reference/machine.js';
import { cast } from '../reference/numbers.js';
import { LeftOpen } from '../reference/outcomes.js';
import {
  countOf,
  type ModelStorage,
  type ModelTensor,
  type ModelVariable,
  sameList,
  upTo,
} from '../reference/variables.js';
import type { Draw } from './draw.js';
import { newUniTensor } from './unitensors.js';

/**
 * How a call's second dtype arrives. `single` is an operand of shape [1], and `spread` a target of shape
 * [1] with a larger operand.
 */
export type OperandForm = 'variable' | 'number' | 'single' | 'spread' | 'storage' | 'dtype';

/** `shared` has a second variable on its memory, which for a permuted tensor is the original. */
export const layouts = ['contiguous', 'permuted', 'shared', 'permuted-shared'] as const;
export type Layout = (typeof layouts)[number];

/** What the sweep wants of a call. Whatever is left out is drawn. */
export interface Wishes {
  readonly dtype?: DtypeName;
  readonly otherDtype?: DtypeName;
  readonly layout?: Layout;
  readonly otherLayout?: Layout;
  readonly form?: OperandForm;
  readonly invalid?: boolean;
}

export function variableName(index: number): string {
  return String.fromCharCode(97 + (index % 26)) + (index < 26 ? '' : Math.floor(index / 26));
}

/** Builds a program while running it on the reference, so that each step can fit the live variables. */
export class Builder {
  readonly steps: Step[] = [];
  readonly machine = new Machine();
  /** Why the reference refused the latest step, if it did. */
  lastRefusal: string | undefined;
  private wishes: Wishes = {};
  private named = 0;

  constructor(readonly draw: Draw) {}

  /** Adds the call, and the variables that it needs. Undefined if the call drawn has no single right answer. */
  call(record: CallRecord, wishes: Wishes = {}, on?: string): Step | undefined {
    const form = wishes.form ?? (record.forms && this.draw.pick(record.forms));
    this.wishes = { ...wishes, form };
    const name = on ?? this.newTarget(record)?.ref;
    const args = record.generate(this, name === undefined ? undefined : this.machine.variables.get(name));
    try {
      return this.add(record.name, args, name, record.makes !== undefined);
    } catch (thrown) {
      if (thrown instanceof LeftOpen) return undefined;
      throw thrown;
    }
  }

  /** Adds one step as it is. */
  add(call: string, args: readonly unknown[], on: string | undefined, makes: boolean): Step {
    const as = makes ? variableName(this.named) : undefined;
    const step: Step = { as, on, call, args: args.length === 0 ? undefined : args };
    const bound = this.machine.bind(step);
    if (bound === undefined)
      throw new Error(`The generator made a step that cannot run: ${JSON.stringify(step)}`);
    this.lastRefusal = this.machine.run(bound, as).refusal;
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

  /** Whether to draw a wrong argument here. */
  invalid(): boolean {
    return this.wishes.invalid === undefined
      ? this.draw.chance(0.05)
      : this.wishes.invalid && this.draw.chance(0.75);
  }

  dtype(): DtypeName {
    return this.wishes.dtype ?? this.draw.pick(dtypeNames);
  }

  otherDtype(target: ModelVariable): DtypeName {
    return this.wishes.otherDtype ?? (this.draw.chance(0.35) ? target.dtype : this.draw.pick(dtypeNames));
  }

  form(forms: readonly OperandForm[]): OperandForm {
    return forms.find((form) => form === this.wishes.form) ?? forms[0];
  }

  /** A number to go with the target. */
  number(target: ModelVariable): TypedNumber {
    const dtype = this.otherDtype(target);
    const echo = this.draw.chance(0.25) ? this.echoes(target, dtype) : [];
    return echo.length > 0 ? { dtype, value: this.draw.pick(echo) } : this.draw.number(dtype);
  }

  scalar(number: TypedNumber): Ref {
    return this.make('Scalar', [number]);
  }

  storage(dtype: DtypeName, size: number = this.draw.integer(1, 6)): Ref {
    return this.make('Storage.from_vector', [dtype, this.draw.values(dtype, size)]);
  }

  /** A storage that is often equal to the target, or nearly. */
  storageLike(target: ModelStorage): Ref {
    const dtype = this.otherDtype(target);
    const known = this.reuse((variable) => variable.kind === 'Storage' && variable.dtype === dtype);
    if (known !== undefined) return known;
    const values = this.echoes(target, dtype);
    if (values.length === 0) return this.storage(dtype);
    const [stranger] = this.draw.values(dtype, 1);
    const changed = values.with(this.draw.integer(0, values.length - 1), stranger);
    return this.make('Storage.from_vector', [
      dtype,
      this.draw.pick([values, values, changed, [...values, stranger]]),
    ]);
  }

  anyTensor(target: ModelTensor): Ref {
    const names = this.live((variable) => variable.kind === 'Tensor');
    return this.draw.chance(0.8) ? { ref: this.draw.pick(names) } : this.partner(target, target.shape);
  }

  /** A tensor of this shape to go with the target. It may share the target's memory. */
  partner(target: ModelTensor, shape: readonly number[]): Ref {
    const known = this.reuse((variable) => variable.kind === 'Tensor' && sameList(variable.shape, shape));
    if (known !== undefined) return known;
    const dtype = this.otherDtype(target);
    if (dtype === target.dtype && sameList(shape, target.shape) && this.draw.chance(0.3)) {
      const axes = this.draw.permutation(shape.length);
      const [name] = this.live((variable) => variable === target);
      if (axes.every((axis, i) => shape[axis] === shape[i])) return this.make('permute', [axes], name);
    }
    const fresh = this.draw.values(dtype, countOf(shape));
    const echo = this.draw.chance(0.3) ? this.echoes(target, dtype) : [];
    const values = fresh.map((value, i) => (i < echo.length && this.draw.chance(0.7) ? echo[i] : value));
    return this.tensor(dtype, shape, values, this.wishes.otherLayout ?? this.draw.pick(layouts.slice(0, 2)));
  }

  /** A tensor whose shape is nearly this one. */
  misfit(target: ModelTensor, shape: readonly number[]): Ref {
    const longer = shape.length === 0 ? [2] : shape.with(0, shape[0] + 1);
    const near = [
      longer,
      [...shape, 1],
      [1, ...shape],
      [countOf(shape)],
      shape.toReversed(),
      shape.map(() => 1),
    ];
    return this.partner(target, this.draw.pick(near.filter((candidate) => candidate.length > 0)));
  }

  /** The right-hand side for a selection of this shape, in the wished form. */
  operand(target: ModelTensor, shape: readonly number[]): Ref | TypedNumber {
    if (this.invalid()) return this.misfit(target, shape);
    const form = this.form(['variable', 'number', 'single', 'spread']);
    if (form === 'number') return this.number(target);
    if (form === 'spread' && sameList(shape, [1])) return this.partner(target, this.draw.shape());
    return this.partner(target, form === 'single' ? [1] : shape);
  }

  private newTarget({ on, targetShape }: CallRecord): Ref | undefined {
    if (on === undefined) return undefined;
    const { draw, wishes } = this;
    const dtype = this.dtype();
    const layout = wishes.layout ?? draw.pick(layouts);
    if (on === 'Scalar') return this.scalar(draw.number(dtype));
    if (on === 'UniTensor') return newUniTensor(this, dtype, layout);
    if (on === 'Storage') {
      const storage = this.storage(dtype);
      if (!layout.endsWith('shared')) return storage;
      if (draw.chance(0.5)) this.make('to', [-1], storage.ref);
      else this.make('Tensor.from_storage', [storage]);
      return storage;
    }
    const rank = layout.startsWith('permuted') ? draw.pick([2, 2, 3, 3, 4]) : undefined;
    const shape = wishes.form === 'spread' ? [1] : (targetShape?.(draw, wishes.form) ?? draw.shape(rank));
    return this.tensor(dtype, shape, draw.values(dtype, countOf(shape)), layout);
  }

  private tensor(
    dtype: DtypeName,
    shape: readonly number[],
    values: readonly Encoded[],
    layout: Layout,
  ): Ref {
    const identity = upTo(shape.length);
    let axes = identity;
    while (layout.startsWith('permuted') && shape.length > 1 && sameList(axes, identity))
      axes = this.draw.shuffled(axes);
    const inMemory = identity.map((place) => shape[axes.indexOf(place)]);
    const tensor = this.make('Tensor.from_values', [dtype, inMemory, values]);
    if (layout.endsWith('shared')) return this.make('permute', [axes], tensor.ref);
    if (axes !== identity) this.add('permute_', [axes], tensor.ref, false);
    return tensor;
  }

  /** Outside the sweep, a live variable is often used again. */
  private reuse(suits: (variable: ModelVariable) => boolean): Ref | undefined {
    if (this.wishes.otherDtype !== undefined || !this.draw.chance(0.6)) return undefined;
    const names = this.live(suits);
    return names.length === 0 ? undefined : { ref: this.draw.pick(names) };
  }

  /** The target's values in another dtype: equal where they fit, and alike in their bits where they wrap. */
  private echoes(target: ModelVariable, dtype: DtypeName): Encoded[] {
    if (isComplex(target.dtype) && !isComplex(dtype)) return [];
    return target.values.map((value) => encode(cast(value, target.dtype, dtype)));
  }
}
