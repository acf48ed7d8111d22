// A variable's elements as JavaScript's own tools need them: to compare, and as JSON.
import type { Value } from '../../api/index.js';
import { allMatch, closeValue, type Elements, sameValue, type Tolerance } from '../../support/closeness.js';
import { type TensorJson, tensorToJson, valueFromJson } from '../../support/json-values.js';
import type { Readers } from '../../support/live-view.js';
import { MOST_COMPARED_AS_VALUES } from '../../support/value-limits.js';
import { assume } from '../core/assume.js';
import { call, refusal } from '../core/call.js';
import { show } from '../core/show.js';
import { dtypeNamed } from '../dtype/registry.js';
import { fromValues, readBytes, readLanes, toValues } from '../functions/elements.js';
import type { Place } from '../tensor/allocate.js';
import type { TensorBase } from '../tensor/tensor-base.js';

/** What a deep comparison sees. The layout and the device are left out. */
export function contentsOf<Owner>(name: string, open: (owner: Owner) => TensorBase): Readers<Owner> {
  const reader = (read: (tensor: TensorBase) => unknown) => (owner: Owner) =>
    call(`${name}.contents`, () => read(open(owner)));
  return {
    dtype: reader(({ dtype }) => dtype.name),
    shape: reader(({ layout }) => layout.shape.slice()),
    values: reader((tensor) =>
      tensor.layout.size > MOST_COMPARED_AS_VALUES ? readBytes(tensor).slice() : toValues(tensor),
    ),
  };
}

function elementsIn(tensor: TensorBase): Elements {
  const [{ dtype, layout }, lanes] = [tensor, readLanes(tensor)];
  return { shape: layout.shape, at: (index) => dtype.read(lanes, index) };
}

export function areEqual(mine: TensorBase, theirs: TensorBase): boolean {
  return allMatch(elementsIn(mine), elementsIn(theirs), sameValue);
}

export function areClose(mine: TensorBase, theirs: TensorBase, tolerance?: Tolerance): boolean {
  const match = closeValue(tolerance, refusal);
  return allMatch(elementsIn(mine), elementsIn(theirs), match);
}

export function toJson(tensor: TensorBase): TensorJson {
  return tensorToJson(tensor.dtype.name, tensor.layout.shape, () => toValues(tensor), refusal);
}

export function fromJson(place: Place, json: TensorJson): TensorBase {
  if (!Array.isArray(json?.values))
    throw refusal(
      `takes the { dtype, shape, values } that JSON.parse gives for a tensor, not ${show(json)}.`,
    );
  const dtype = dtypeNamed(json.dtype);
  if (!dtype) throw refusal(`there is no dtype ${show(json.dtype)}.`);
  // Each is checked as it is stored.
  return fromValues(place, dtype, json.shape, assume<Value[]>(json.values.map(valueFromJson)));
}
