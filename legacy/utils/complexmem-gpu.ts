import { imag, real } from '../../gpu/index.js';
import type { VoidPtr } from '../memory.js';

export function Complexmem_gpu_cdtd(src: VoidPtr, des: VoidPtr, len: number, get_real: boolean): void {
  const part = get_real ? real : imag;
  part({ buffer: des, type: 'f64', shape: [len] }, { buffer: src, type: 'c128', shape: [len] });
}

export function Complexmem_gpu_cftf(src: VoidPtr, des: VoidPtr, len: number, get_real: boolean): void {
  const part = get_real ? real : imag;
  part({ buffer: des, type: 'f32', shape: [len] }, { buffer: src, type: 'c64', shape: [len] });
}
