import { reinterpret, type VoidPtr } from '../memory.js';
import type { Storage_base } from '../storage/storage-base.js';
import { dtype_table, is_complex, is_integer, TYPE_SIZES, Type, type_promote } from '../type.js';
import { ElemCast_cpu } from '../utils/cast-cpu.js';
import { LOOPS } from './loops.js';
import { Op } from './op.js';

/**
 * `out = Lin op Rin`, where an operand of one element is broadcast. `permuted` says that the operands
 * were gathered from permuted memory, for which the real library has a loop of its own.
 */
export type Kernel = (out: Storage_base, Lin: Storage_base, Rin: Storage_base, permuted: boolean) => void;

/** C++'s usual arithmetic conversions: anything narrower than an int becomes one, and unsigned wins a tie. */
export function common_type(left: number, right: number): number {
  const either = (dtype: number): boolean => left === dtype || right === dtype;
  if (either(Type.ComplexFloat) && either(Type.Double)) return Type.ComplexDouble;
  if (!is_integer(type_promote(left, right))) return type_promote(left, right);
  return [Type.Uint64, Type.Int64, Type.Uint32].find(either) ?? Type.Int32;
}

/** The elements of `memory`, taken to be of dtype `from`, as an array of dtype `to`. */
export function converted(memory: VoidPtr, from: number, to: number, len: number): any {
  if (from === to) return reinterpret(memory, from, len);
  const scratch = new ArrayBuffer(len * TYPE_SIZES[to]);
  ElemCast_cpu[from][to]!(memory, scratch, len);
  return reinterpret(scratch, to, len);
}

/** The kernel that reads its operands as `left` and `right`, works in `work` and casts to the output's dtype. */
export function make_kernel(
  op: number,
  left: number,
  right: number,
  work = common_type(left, right),
): Kernel {
  const loop = LOOPS[work][op]!;
  const result = op === Op.Cpr ? Type.Bool : work;
  const step = is_complex(work) ? 2 : 1;
  return (out, Lin, Rin) => {
    const L = converted(Lin.Mem, left, work, Lin.len);
    const R = converted(Rin.Mem, right, work, Rin.len);
    const memory = out.dtype === result ? out.Mem : new ArrayBuffer(out.len * TYPE_SIZES[result]);
    loop(reinterpret(memory, result, out.len), L, Lin.len === 1 ? 0 : step, R, Rin.len === 1 ? 0 : step);
    if (out.dtype !== result) ElemCast_cpu[result][out.dtype]!(memory, out.Mem, out.len);
  };
}

function make_table(ops: readonly number[]): Kernel[][][] {
  return ops.map((op) => dtype_table((left) => dtype_table((right) => make_kernel(op, left, right))));
}

/** Indexed by operation, left dtype and right dtype. */
export const Ari_ii = make_table([Op.Add, Op.Sub, Op.Mul, Op.Div, Op.Mod, Op.Cpr]);

/** The same for `left op= right`, where the output is the left operand. */
export const iAri_ii = make_table([Op.Add, Op.Sub, Op.Mul, Op.Div]);
