import type { CallRecord } from '../calls/record.js';
import type { Ledger, LedgerEntry } from '../ledger/entry.js';
import { type DtypeName, dtypeNames, isComplex } from '../program/dtypes.js';
import { decode, encode } from '../program/encoding.js';
import type { Encoded, Ref, Step, TypedNumber } from '../program/types.js';
import { type BoundStep, Machine } from '../reference/machine.js';
import { cast, fromReal, magnitude } from '../reference/numbers.js';
import { LeftOpen } from '../reference/outcomes.js';
import {
  countOf,
  isModelVariable,
  ModelStorage,
  ModelTensor,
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
  readonly rank?: number;
  readonly invalid?: boolean;
  /** For a division: an operand of zeros, or the side that must have none. */
  readonly zeros?: 'operand' | 'not in the operand' | 'not in the target';
}

export function variableName(index: number): string {
  return String.fromCharCode(97 + (index % 26)) + (index < 26 ? '' : Math.floor(index / 26));
}

const comparisons = new Set(['Cpr', 'equals', 'less']);

function inMemoryOrder(
  values: readonly Encoded[],
  shape: readonly number[],
  mapper: readonly number[],
): Encoded[] {
  const placed = [...values];
  const offsets = new ModelTensor(new ModelStorage('Bool', []), shape, mapper).offsets();
  for (const [index, offset] of offsets.entries()) placed[offset] = values[index];
  return placed;
}

const nonZero = (dtype: DtypeName, values: readonly Encoded[]): Encoded[] =>
  values.map((value) => (magnitude(decode(dtype, value)) === 0 ? encode(fromReal(3, dtype)) : value));

/** Builds a program while running it on the reference, so that each step can fit the live variables. */
export class Builder {
  readonly steps: Step[] = [];
  readonly machine = new Machine();
  /** Why the reference refused the latest step, if it did. */
  lastRefusal: string | undefined;
  /** The entries of the ledger, if there is one, that apply to the latest step. */
  lastEntries: readonly LedgerEntry[] = [];
  private wishes: Wishes = {};
  private named = 0;
  private spoiled = false;
  /** The call is a comparison, which on unrelated values would nearly always say no. */
  private compares = false;
  private spreadOver: number[] | undefined;
  /** The tensors made as operands. */
  readonly partners: string[] = [];

  constructor(
    readonly draw: Draw,
    private readonly ledger?: Ledger,
  ) {}

  /** Adds the call, and the variables that it needs. If it has no single right answer, adds nothing. */
  call(record: CallRecord, wishes: Wishes = {}, on?: string): Step | undefined {
    const form = wishes.form ?? (record.forms && this.draw.pick(record.forms));
    this.wishes = { ...wishes, form };
    this.spoiled = false;
    this.compares = comparisons.has(record.name);
    const [length, named, partners] = [this.steps.length, this.named, this.partners.length];
    const name = on ?? this.newTarget(record)?.ref;
    const args = record.generate(this, name === undefined ? undefined : this.machine.variables.get(name));
    try {
      return this.add(record.name, args, name, record.makes !== undefined);
    } catch (thrown) {
      if (!(thrown instanceof LeftOpen)) throw thrown;
      this.steps.length = length;
      while (this.named > named) this.machine.variables.delete(variableName(--this.named));
      this.partners.length = partners;
      return undefined;
    }
  }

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

  /** Whether the call's operand could be a view of its target. */
  get mayOverlap(): boolean {
    return this.wishes.form === 'variable' && this.wishes.dtype === this.wishes.otherDtype;
  }

  nameOf(target: ModelVariable): string {
    return this.live((variable) => variable === target)[0];
  }

  /** Whether to draw a wrong argument here. A call gets one at most, since a second would hide the first. */
  invalid(): boolean {
    const { invalid } = this.wishes;
    if (this.spoiled || invalid === false) return false;
    this.spoiled = this.draw.chance(invalid ? 0.75 : 0.05);
    return this.spoiled;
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
    const echo =
      !this.draw.palette.pinned && this.draw.chance(this.compares ? 0.7 : 0.2)
        ? this.echoes(target, dtype)
        : [];
    const values = echo.length > 0 ? [this.draw.pick(echo)] : this.draw.values(dtype, 1);
    return { dtype, value: this.asOperand(dtype, values)[0] };
  }

  shape(rank?: number): number[] {
    return this.draw.palette.dealt ? this.draw.roomyShape(rank) : this.draw.shape(rank);
  }

  scalar(number: TypedNumber): Ref {
    return this.make('Scalar', [number]);
  }

  storage(dtype: DtypeName, size: number = this.shape(1)[0]): Ref {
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
      this.draw.pick(
        [values, values, changed, [...values, stranger], values.slice(0, -1)].filter(
          ({ length }) => length > 0,
        ),
      ),
    ]);
  }

  anyTensor(target: ModelTensor): Ref {
    const names = this.live((variable) => variable.kind === 'Tensor');
    return this.draw.chance(0.8) ? { ref: this.draw.pick(names) } : this.partner(target, target.shape);
  }

  /** A tensor of this shape to go with the target. It may share the target's memory. */
  partner(target: ModelTensor, shape: readonly number[]): Ref {
    const fits = (variable?: ModelVariable): boolean =>
      variable?.kind === 'Tensor' && sameList(variable.shape, shape);
    const known = this.reuse(fits);
    if (known !== undefined) return known;
    const dtype = this.otherDtype(target);
    if (dtype === target.dtype && fits(target) && !this.wishes.zeros && this.draw.chance(0.4))
      return this.overlapping(target);
    // The calls of one program of the sweep share their operand.
    const earlier =
      this.wishes.otherDtype && this.partners.find((name) => fits(this.machine.variables.get(name)));
    if (earlier !== undefined && !this.compares) return { ref: earlier };
    const fresh = this.draw.values(dtype, countOf(shape));
    const echo = this.compares || this.draw.chance(0.2) ? this.echoes(target, dtype) : [];
    const values = fresh.map((value, i) => (i < echo.length && this.draw.chance(0.7) ? echo[i] : value));
    const layout = this.wishes.otherLayout ?? this.draw.pick(layouts.slice(0, 2));
    const made = this.tensor(dtype, shape, this.asOperand(dtype, values), layout);
    this.partners.push(made.ref);
    return made;
  }

  /** A tensor whose shape is nearly this one. */
  misfit(target: ModelTensor, shape: readonly number[]): Ref {
    const axis = this.draw.integer(0, shape.length - 1);
    const longer = shape.length === 0 ? [2] : shape.with(axis, shape[axis] + 1);
    const near = [
      longer,
      [...shape, 1],
      [1, ...shape],
      [countOf(shape)],
      shape.toReversed(),
      shape.map(() => 1),
      shape.map((extent, i) => (i === axis ? 1 : extent)),
      shape.slice(1),
    ];
    return this.partner(target, this.draw.pick(near.filter((candidate) => candidate.length > 0)));
  }

  /** The right-hand side for a selection of this shape, in the wished form. */
  operand(target: ModelTensor, shape: readonly number[]): Ref | TypedNumber {
    if (this.invalid()) return this.misfit(target, shape);
    const form = this.form(['variable', 'number', 'single', 'spread']);
    if (form === 'number') return this.number(target);
    if (form === 'spread' && sameList(shape, [1])) {
      this.spreadOver ??= this.shape();
      return this.partner(target, this.spreadOver);
    }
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
    const rank = wishes.rank ?? (layout.startsWith('permuted') ? draw.pick([2, 2, 3, 3, 4]) : undefined);
    const shape = wishes.form === 'spread' ? [1] : (targetShape?.(draw, wishes.form) ?? this.shape(rank));
    const values = draw.values(dtype, countOf(shape));
    return this.tensor(
      dtype,
      shape,
      wishes.zeros === 'not in the target' ? nonZero(dtype, values) : values,
      layout,
    );
  }

  /** The target itself, or a view of it with two axes of one length exchanged. */
  private overlapping(target: ModelTensor): Ref {
    const { shape } = target;
    const name = this.nameOf(target);
    const first = shape.findIndex((extent, axis) => extent > 1 && shape.lastIndexOf(extent) > axis);
    if (first === -1 || this.draw.chance(0.25)) return { ref: name };
    const second = shape.lastIndexOf(shape[first]);
    return this.make('permute', [upTo(shape.length).with(first, second).with(second, first)], name);
  }

  private asOperand(dtype: DtypeName, values: Encoded[]): Encoded[] {
    const { zeros } = this.wishes;
    if (zeros === 'operand') return values.map(() => encode(fromReal(0, dtype)));
    return zeros === 'not in the operand' ? nonZero(dtype, values) : values;
  }

  private entriesOn(step: Step, { record, target, args }: BoundStep, refusal?: string): LedgerEntry[] {
    const { variables } = this.machine;
    const operand = args.find(isModelVariable);
    return this.ledger?.applying(record.id, { step, target, operand, args, variables, refusal }) ?? [];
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
    // Only in a comparison does it matter which element meets which.
    const placed = this.compares ? inMemoryOrder(values, shape, axes) : values;
    const tensor = this.make('Tensor.from_values', [dtype, inMemory, placed]);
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
