import type { VoidPtr } from '../memory.js';

export function Complexmem_cpu_cdtd(src: VoidPtr, des: VoidPtr, len: number, get_real: boolean): void {
  const from = new Float64Array(src);
  const to = new Float64Array(des);
  for (let i = 0; i < len; i++) to[i] = from[2 * i + (get_real ? 0 : 1)];
}

export function Complexmem_cpu_cftf(src: VoidPtr, des: VoidPtr, len: number, get_real: boolean): void {
  const from = new Float32Array(src);
  const to = new Float32Array(des);
  for (let i = 0; i < len; i++) to[i] = from[2 * i + (get_real ? 0 : 1)];
}
