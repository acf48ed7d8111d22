// The fast path and the general one. Where a pointer reaches a tensor's memory, loops run on it. Elsewhere they run
// on a copy, moved in bulk if the memory can do that and element by element if not.
import { sameList } from '../core/checks.js';
import { Constant } from '../dtype/constant.js';
import type { Lanes } from '../dtype/dtype.js';
import { newLanes } from '../dtype/lanes.js';
import type { Input } from '../tensor/kernels.js';
import type { TensorBase } from '../tensor/tensor-base.js';
import type { Strided } from './walk.js';

/** Steps a locator on in row-major order. Returns false once it has passed the last element. */
export function nextLocator(locator: number[], shape: readonly number[]): boolean {
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    if (++locator[axis] < shape[axis]) return true;
    locator[axis] = 0;
  }
  return false;
}

function forEachElement(
  { layout }: TensorBase,
  visit: (locator: readonly number[], index: number) => void,
): void {
  if (layout.size === 0) return;
  const locator = layout.shape.map(() => 0);
  do visit(locator.slice(), layout.position(locator) - layout.start);
  while (nextLocator(locator, layout.shape));
}

/** The memory from the tensor's lowest place to its highest. */
function download(tensor: TensorBase): Lanes {
  const { dtype, layout, memory } = tensor;
  if (memory.read) return memory.read(layout.start, layout.end - layout.start);
  const lanes = newLanes(dtype, layout.end - layout.start);
  forEachElement(tensor, (locator, index) => dtype.write(lanes, index, tensor.get(locator)));
  return lanes;
}

function upload(tensor: TensorBase, lanes: Lanes): void {
  if (tensor.memory.write) tensor.memory.write(tensor.layout.start, lanes);
  else forEachElement(tensor, (locator, index) => tensor.set(locator, tensor.dtype.read(lanes, index)));
}

/** An input to read, broadcast to `shape`. */
export function hostView(input: Input, shape: readonly number[]): Strided {
  if (input instanceof Constant) {
    const lanes = newLanes(input.dtype, 1);
    input.dtype.write(lanes, 0, input.value);
    return { lanes, offset: 0, strides: shape.map(() => 0) };
  }
  const { layout, memory } = input;
  const strides = sameList(shape, layout.shape) ? layout.strides : layout.broadcastStrides(shape);
  if (memory.data) return { lanes: memory.data(), offset: layout.offset, strides };
  return { lanes: download(input), offset: layout.offset - layout.start, strides };
}

/** With 'overwrite' the caller promises to set every element and to read none. */
type EditMode = 'overwrite' | 'update';

/** A tensor to write to. `sendBack` must follow. */
export function viewToEdit(tensor: TensorBase, mode: EditMode): Strided {
  const { dtype, layout, memory } = tensor;
  const { offset, strides, start, end, size } = layout;
  if (memory.data) return { lanes: memory.data(), offset, strides };
  const replacesAll = mode === 'overwrite' && end - start === size;
  return { lanes: replacesAll ? newLanes(dtype, size) : download(tensor), offset: offset - start, strides };
}

export function sendBack(tensor: TensorBase, { lanes }: Strided): void {
  if (!tensor.memory.data) upload(tensor, lanes);
}

/** Lets `edit` write to a tensor. */
export function editOnHost(tensor: TensorBase, mode: EditMode, edit: (view: Strided) => void): void {
  const view = viewToEdit(tensor, mode);
  edit(view);
  sendBack(tensor, view);
}
