import { copy, type View } from '../../gpu/index.js';
import type { VoidPtr } from '../memory.js';
import { reinterpret_gpu } from '../memory-gpu.js';
import type { Locators } from './elems-cpu.js';
import { vec_product, vec_strides } from './vec.js';

function selection(memory: VoidPtr, dtype: number, shape: readonly number[], locators: Locators): View {
  const lengths = shape.map((dim, axis) => locators[axis].length || dim);
  const lists = locators.map((positions) => (positions.length > 0 ? positions : undefined));
  return { ...reinterpret_gpu(memory, dtype, lengths), strides: vec_strides(shape), lists };
}

export function GetElems_gpu(
  src: VoidPtr,
  des: VoidPtr,
  dtype: number,
  shape: readonly number[],
  locators: Locators,
): void {
  const source = selection(src, dtype, shape, locators);
  copy(reinterpret_gpu(des, dtype, [vec_product(source.shape)]), source);
}

export function SetElems_gpu(
  src: VoidPtr,
  des: VoidPtr,
  dtype: number,
  shape: readonly number[],
  locators: Locators,
  is_scalar: boolean,
): void {
  const target = selection(des, dtype, shape, locators);
  copy(target, reinterpret_gpu(src, dtype, [is_scalar ? 1 : vec_product(target.shape)]));
}
