import { copy } from '../../gpu/index.js';
import type { VoidPtr } from '../memory.js';
import { reinterpret_gpu } from '../memory-gpu.js';
import { dtype_table } from '../type.js';

/** Indexed by the source's dtype and then the target's. */
export const ElemCast_gpu = dtype_table((from) =>
  dtype_table((to) => (src: VoidPtr, des: VoidPtr, len: number): void => {
    copy(reinterpret_gpu(des, to, [len]), reinterpret_gpu(src, from, [len]));
  }),
);
