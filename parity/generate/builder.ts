import { anIndexBelow, live, misfit, nameOf, newStorage } from '../calls/operands.js';
import { type CallRecord, countMade } from '../calls/record.js';
import type { Supply } from '../calls/supply.js';
import { type Layout, layouts, type OperandForm } from '../calls/supply.js';
import { newUniTensor } from '../calls/unitensor-arguments.js';
import type { DtypeName } from '../program/dtypes.js';
import { encode } from '../program/encoding.js';
import { isPattern } from '../program/pattern.js';
import type { Elements, Ref, Step, TypedNumber } from '../program/types.js';
import type { ModelVariable } from '../reference/kinds.js';
import { fromReal, magnitude } from '../reference/numbers.js';
import { LeftOpen } from '../reference/outcomes.js';
import { countOf, type ModelStorage, type ModelTensor, sameList, upTo } from '../reference/variables.js';
import { Draft } from './draft.js';
import { largeShape } from './large-shapes.js';
import { echoes, inMemoryOrder, nonZero, orThree } from './operand-values.js';
import type { Wishes } from './wishes.js';

const numpyScalar = { numpy: true } as const;
const comparisons = new Set(['Cpr', 'not_equal', 'equals', 'less']);

/** Draws the targets and operands of calls, as far as the wishes leave them open. */
export class Builder extends Draft implements Supply {
  private wishes: Wishes = {};
  private spoiled = false;
  /** The call is a comparison, which on unrelated values would nearly always say no. */
  private compares = false;
  private spreadOver: number[] | undefined;
  /** The tensors made as operands. */
  readonly partners: string[] = [];

  /** Adds the call, and the variables that it needs. If it has no single right answer, adds nothing. */
  call(record: CallRecord, wishes: Wishes = {}, on?: string): Step | undefined {
    const form = wishes.form ?? (record.forms && this.draw.pick(record.forms));
    this.wishes = { ...wishes, form };
    this.spoiled = false;
    this.compares = comparisons.has(record.name);
    const [length, partners] = [this.plan.length, this.partners.length];
    try {
      // A step that builds an operand may have none either.
      const name = on ?? this.newTarget(record)?.ref;
      const args = record.generate(this, name === undefined ? undefined : this.machine.variables.get(name));
      return this.add(record.name, args, name, countMade(record, args));
    } catch (thrown) {
      if (!(thrown instanceof LeftOpen)) throw thrown;
      this.cutTo(length);
      this.partners.length = partners;
      return undefined;
    }
  }

  get scale(): Supply['scale'] {
    return this.wishes.size ? 'large' : this.draw.palette.dealt ? 'roomy' : 'small';
  }

  get mayOverlap(): boolean {
    return this.wishes.form === 'variable' && this.wishes.dtype === this.wishes.otherDtype;
  }

  invalid(): boolean {
    const { invalid } = this.wishes;
    if (this.spoiled || invalid === false) return false;
    this.spoiled = this.draw.chance(invalid ? 0.75 : 0.05);
    return this.spoiled;
  }

  dtype(): DtypeName {
    return this.wishes.dtype ?? this.draw.pick(this.draw.dtypes);
  }

  otherDtype(target: ModelVariable): DtypeName {
    return (
      this.wishes.otherDtype ?? (this.draw.chance(0.35) ? target.dtype : this.draw.pick(this.draw.dtypes))
    );
  }

  form(forms: readonly OperandForm[]): OperandForm {
    return forms.find((form) => form === this.wishes.form) ?? forms[0];
  }

  number(target: ModelVariable): TypedNumber {
    const dtype = this.otherDtype(target);
    const echo = !this.draw.palette.pinned && this.echoesTarget(0.7) ? echoes(target, dtype) : [];
    const value = this.draw.pick(echo.length > 0 ? echo : this.draw.values(dtype, 1));
    const { zeros } = this.wishes;
    const form = this.draw.numpyScalars && target.kind !== 'Scalar' && this.draw.chance(0.4) && numpyScalar;
    if (zeros === 'operand') return { dtype, value: encode(fromReal(0, dtype)), ...form };
    return { dtype, value: zeros === 'not in the operand' ? orThree(dtype, value) : value, ...form };
  }

  shape(rank?: number): number[] {
    const { size } = this.wishes;
    if (size !== undefined) return largeShape(this.draw, size, rank ?? size.rank);
    return this.draw.palette.dealt ? this.draw.roomyShape(rank) : this.draw.shape(rank);
  }

  storageLike(target: ModelStorage): Ref {
    if (this.scale === 'large') return this.nearCopy(target);
    const dtype = this.otherDtype(target);
    const known = this.reuse((variable) => variable.kind === 'Storage' && variable.dtype === dtype);
    if (known !== undefined) return known;
    const values = echoes(target, dtype);
    if (values.length === 0) return newStorage(this, dtype);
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

  partner(target: ModelTensor, shape: readonly number[]): Ref {
    const fits = (variable?: ModelVariable): boolean =>
      variable?.kind === 'Tensor' && sameList(variable.shape, shape);
    const known = this.reuse(fits);
    if (known !== undefined) return known;
    const dtype = this.otherDtype(target);
    if (dtype === target.dtype && fits(target) && !this.wishes.zeros && this.draw.chance(this.overlapChance))
      return this.overlapping(target);
    // The calls of one program of the sweep share their operand.
    const earlier =
      this.wishes.otherDtype && this.partners.find((name) => fits(this.machine.variables.get(name)));
    if (earlier !== undefined && !this.compares) return { ref: earlier };
    const layout = this.wishes.otherLayout ?? this.draw.pick(layouts.slice(0, 2));
    const made = this.tensor(dtype, shape, this.operandValues(target, dtype, countOf(shape)), layout);
    this.partners.push(made.ref);
    return made;
  }

  operand(target: ModelTensor, shape: readonly number[]): Ref | TypedNumber {
    if (this.invalid()) return misfit(this, target, shape);
    const form = this.form(['variable', 'number', 'single', 'spread']);
    if (form === 'number') return this.number(target);
    if (form === 'spread' && sameList(shape, [1])) {
      this.spreadOver ??= this.shape();
      return this.partner(target, this.spreadOver);
    }
    return this.partner(target, form === 'single' ? [1] : shape);
  }

  private newTarget({ on, targetShape, newTarget }: CallRecord): Ref | undefined {
    if (on === undefined) return undefined;
    const { draw, wishes } = this;
    const dtype = this.dtype();
    const layout = wishes.layout ?? draw.pick(layouts);
    if (newTarget !== undefined) return newTarget(this, dtype, layout);
    if (on === 'Scalar') return this.make('Scalar', [draw.number(dtype)]);
    if (on === 'UniTensor') return newUniTensor(this, dtype, layout);
    if (on === 'Storage') {
      const storage = newStorage(this, dtype);
      if (!layout.endsWith('shared')) return storage;
      if (draw.chance(0.5)) this.make('to', [-1], storage.ref);
      else this.make('Tensor.from_storage', [storage]);
      return storage;
    }
    const rank =
      wishes.size?.rank ??
      wishes.rank ??
      (layout.startsWith('permuted') ? draw.pick([2, 2, 3, 3, 4]) : undefined);
    const shape = wishes.form === 'spread' ? [1] : (targetShape?.(this) ?? this.shape(rank));
    const values = draw.elements(dtype, countOf(shape));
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
    const name = nameOf(this, target);
    const first = shape.findIndex((extent, axis) => extent > 1 && shape.lastIndexOf(extent) > axis);
    if (first === -1 || this.draw.chance(0.25)) return { ref: name };
    const second = shape.lastIndexOf(shape[first]);
    return this.make('permute', [upTo(shape.length).with(first, second).with(second, first)], name);
  }

  /** A tensor minus itself is zero whatever the order, so only the smaller of large operands overlap. */
  private get overlapChance(): number {
    const { size } = this.wishes;
    return size === undefined ? 0.4 : size.elements < 2 ** 12 ? 0.15 : 0;
  }

  private echoesTarget(inComparison: number): boolean {
    return this.draw.chance(this.compares ? inComparison : this.scale === 'large' ? 0 : 0.2);
  }

  private operandValues(target: ModelTensor, dtype: DtypeName, count: number): Elements {
    const { zeros } = this.wishes;
    if (zeros === 'operand') return upTo(count).map(() => encode(fromReal(0, dtype)));
    let values = this.draw.elements(dtype, count);
    if (!isPattern(values) && this.echoesTarget(1)) {
      const echo = echoes(target, dtype);
      values = values.map((value, i) => (i < echo.length && this.draw.chance(0.7) ? echo[i] : value));
    }
    return zeros === 'not in the operand' ? nonZero(dtype, values) : values;
  }

  /** A copy, mostly with one of its last elements changed. */
  private nearCopy(target: ModelStorage): Ref {
    const { dtype, values } = target;
    const copy = this.make('clone', [], nameOf(this, target));
    if (values.length < 2 ** 16 && this.draw.chance(0.3)) return copy;
    const index = anIndexBelow(this, values.length);
    const value = encode(fromReal(magnitude(values[index]) === 0 ? 1 : 0, dtype));
    this.change(copy.ref, 'set_at', [index, { dtype, value }]);
    return copy;
  }

  private tensor(dtype: DtypeName, shape: readonly number[], values: Elements, layout: Layout): Ref {
    const identity = upTo(shape.length);
    let axes = identity;
    while (layout.startsWith('permuted') && shape.length > 1 && sameList(axes, identity))
      axes = this.draw.shuffled(axes);
    const inMemory = identity.map((place) => shape[axes.indexOf(place)]);
    // Only in a comparison does it matter which element meets which.
    const placed = this.compares && !isPattern(values) ? inMemoryOrder(values, shape, axes) : values;
    const tensor = this.make('Tensor.from_values', [dtype, inMemory, placed]);
    if (layout.endsWith('shared')) return this.make('permute', [axes], tensor.ref);
    if (axes !== identity) this.change(tensor.ref, 'permute_', [axes]);
    return tensor;
  }

  /** Outside the sweep, a live variable is often used again. */
  private reuse(suits: (variable: ModelVariable) => boolean): Ref | undefined {
    if (this.wishes.otherDtype !== undefined || !this.draw.chance(0.6)) return undefined;
    const names = live(this, suits);
    return names.length === 0 ? undefined : { ref: this.draw.pick(names) };
  }
}
