import { check_cast, check_same_device, check_size } from '../checks.js';
import { refuse, show } from '../error.js';
import { intrusive_ptr } from '../intrusive-ptr.js';
import type { Scalar } from '../scalar/scalar.js';
import { Storage, storage_of_scalar } from '../storage/storage.js';
import type { Locators } from '../utils/elems-cpu.js';
import { vec_equal, vec_map, vec_product } from '../utils/vec.js';
import { Accessor } from './accessor.js';
import { Tensor_impl } from './tensor-impl.js';

/** What accessors select: where it lies in the tensor's memory, and the shape and layout of a copy. */
interface Slice {
  readonly locators: Locators;
  readonly shape: number[];
  readonly mapper: number[];
}

function resolve(call: string, tensor: Tensor_impl, accessors: readonly Accessor[]): Slice {
  const { _shape, _mapper, _invmapper } = tensor;
  if (accessors.length > _shape.length) {
    refuse(call, `${accessors.length} accessors are too many for shape ${show(_shape)}.`);
  }
  const positions = _shape.map((dim, axis) => accessors[axis]?.get_pos(dim) ?? []);
  const shape: number[] = [];
  const places: number[] = [];
  for (let axis = 0; axis < _shape.length; axis++) {
    if (accessors[axis]?.type === Accessor.Singl) continue;
    shape.push(positions[axis].length || _shape[axis]);
    places.push(_mapper[axis]);
  }
  const locators = vec_map(positions, _invmapper);
  if (shape.length === 0) return { locators, shape: [1], mapper: [0] };
  check_size(call, vec_product(shape), tensor._storage.dtype());
  return { locators, shape, mapper: places.map((place) => places.filter((other) => other < place).length) };
}

/** A copy, taken in memory order, so the axes that remain keep their relative order in memory. */
export function get_slice(
  call: string,
  tensor: Tensor_impl,
  accessors: readonly Accessor[],
): intrusive_ptr<Tensor_impl> {
  const { locators, shape, mapper } = resolve(call, tensor, accessors);
  const source = tensor._storage._impl.get();
  const out = new Storage(vec_product(shape), source.dtype, source.device);
  source.GetElem_byShape(out._impl.get(), tensor.memory_shape(), locators);
  return new intrusive_ptr(new Tensor_impl(out, shape, mapper));
}

export function set_slice(
  call: string,
  tensor: Tensor_impl,
  accessors: readonly Accessor[],
  source: Tensor_impl | Scalar,
): void {
  const { locators, shape, mapper } = resolve(call, tensor, accessors);
  const target = tensor._storage._impl.get();
  const is_tensor = source instanceof Tensor_impl;
  let values = is_tensor ? source._storage : storage_of_scalar(source, target.device);
  check_cast(call, values.dtype(), target.dtype);
  check_same_device(call, target.device, values.device());
  const is_scalar = !is_tensor || vec_equal(source._shape, [1]);
  if (!is_scalar) {
    if (!vec_equal(source._shape, shape)) {
      refuse(call, `cannot put shape ${show(source._shape)} into a selection of shape ${show(shape)}.`);
    }
    values = storage_in_layout(source, mapper);
  }
  if (values.dtype() !== target.dtype) values = values.astype(target.dtype);
  else if (values._impl.get() === target) values = values.clone();
  target.SetElem_byShape(values._impl.get(), tensor.memory_shape(), locators, is_scalar);
}

/** The tensor's elements as they would lie with this mapper: its own storage if they already do. */
export function storage_in_layout(tensor: Tensor_impl, mapper: readonly number[]): Storage {
  if (vec_equal(tensor._mapper, mapper)) return tensor._storage;
  const places = [...mapper];
  for (const [axis, place] of mapper.entries()) places[place] = tensor._mapper[axis];
  return new Storage(tensor._storage._impl.get().Move_memory(tensor.memory_shape(), places));
}
