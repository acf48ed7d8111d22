// The elements as JavaScript's own tools need them: to compare, as JSON and as text. It needs only the public API.
import type { Scalar as ScalarApi, Selection, Storage, Tensor, Value } from '../api/index.js';
import { allMatch, closeValue, type Elements, sameValue, type Tolerance } from '../support/closeness.js';
import { type ScalarJson, type TensorJson, tensorToJson, valueToJson } from '../support/json-values.js';
import type { Readers } from '../support/live-view.js';
import { refusalOf } from '../support/refusal.js';
import { checkListable, checkPrintable, MOST_COMPARED_AS_VALUES, sizeOf } from '../support/value-limits.js';
import { Device } from './device.js';
import { Scope } from './scope.js';
import { Type } from './type.js';

type Variable = Tensor | Storage;

const shape_of = (variable: Variable): readonly number[] =>
  'shape' in variable ? variable.shape() : [variable.size()];

function values_of(variable: Variable): Value[] | Uint8Array {
  const size = sizeOf(shape_of(variable));
  if (size === 0) return [];
  return size > MOST_COMPARED_AS_VALUES ? variable.Tofile() : variable.to_vector();
}

/** What a deep comparison sees. The layout and the device are left out. */
export const contents: Readers<Variable> = {
  dtype: (variable) => Type.getname(variable.dtype()),
  shape: shape_of,
  values: values_of,
};

/** Asks something of a copy of the selected elements, and frees the copy. */
export function of_copy<Result>(selection: Selection, ask: (copy: Tensor) => Result): Result {
  using _scope = new Scope();
  return ask(selection.get());
}

export const selected_contents: Readers<Selection> = Object.fromEntries(
  Object.entries(contents).map(([key, read]) => [key, (selection: Selection) => of_copy(selection, read)]),
);

function elements_in(variable: Variable): Elements {
  const shape = shape_of(variable);
  if (sizeOf(shape) <= MOST_COMPARED_AS_VALUES) {
    const values = variable.to_vector();
    return { shape, at: (index) => values[index] };
  }
  const host = variable.to(Device.cpu);
  if (!('shape' in host)) return { shape, at: (index) => host.at(index).value() };
  const flat = host.reshape([-1]);
  return { shape, at: (index) => flat.at([index]).value() };
}

export function are_equal(mine: Variable, theirs: Variable): boolean {
  using _scope = new Scope();
  return allMatch(elements_in(mine), elements_in(theirs), sameValue);
}

export function are_close(call: string, mine: Variable, theirs: Variable, tolerance?: Tolerance): boolean {
  const match = closeValue(tolerance, refusalOf(call));
  using _scope = new Scope();
  return allMatch(elements_in(mine), elements_in(theirs), match);
}

export function to_json(call: string, variable: Variable): TensorJson {
  const dtype = Type.getname(variable.dtype());
  const shape = shape_of(variable);
  return tensorToJson(dtype, shape, () => (shape[0] === 0 ? [] : variable.to_vector()), refusalOf(call));
}

export function scalar_to_json(scalar: ScalarApi): ScalarJson {
  return { dtype: Type.getname(scalar.dtype()), value: valueToJson(scalar.value()) };
}

export function check_printable(call: string, variable: Variable): void {
  checkPrintable(shape_of(variable), refusalOf(call));
}

/** A value that takes as much of the heap as the dtype's elements do. */
function sample_of(dtype: number): Value {
  if (dtype === Type.ComplexDouble || dtype === Type.ComplexFloat) return { re: 0, im: 0 };
  return dtype === Type.Int64 || dtype === Type.Uint64 ? 0n : 0;
}

export function check_listable(call: string, variable: Variable): void {
  checkListable(sample_of(variable.dtype()), [sizeOf(shape_of(variable))], refusalOf(call));
}
