import { type BinaryOperation, binary, DivisionByZeroError, type View } from '../../gpu/index.js';
import { refuse } from '../error.js';
import { GPU_TYPES, reinterpret_gpu } from '../memory-gpu.js';
import { Storage } from '../storage/storage.js';
import type { Storage_base } from '../storage/storage-base.js';
import { Type } from '../type.js';
import { ElemCast_gpu } from '../utils/cast-gpu.js';
import { common_type } from './arithmetic-cpu.js';

/** Indexed by the operation's id. */
const OPERATIONS: BinaryOperation[] = ['add', 'sub', 'mul', 'div', 'mod', 'equal'];
const SIGNED: number[] = [Type.Int64, Type.Int32, Type.Int16];

/** The shaders use an integer's true value, so where C++ would wrap it to unsigned first, it is cast first. */
function operand(storage: Storage_base, work: number): View {
  const { Mem, dtype, len, device } = storage;
  const wraps = SIGNED.includes(dtype) && (work === Type.Uint64 || work === Type.Uint32);
  if (!wraps) return reinterpret_gpu(Mem, dtype, [len]);
  const unsigned = new Storage(len, work, device)._impl.get();
  ElemCast_gpu[dtype][work](Mem, unsigned.Mem, len);
  return reinterpret_gpu(unsigned.Mem, work, [len]);
}

/** `out = Lin op Rin` for any pair, with none of the CPU's slips. `out` may be `Lin`. */
export function Arithmetic_gpu(
  call: string,
  op: number,
  out: Storage_base,
  Lin: Storage_base,
  Rin: Storage_base,
): void {
  const work = common_type(Lin.dtype, Rin.dtype);
  const target = reinterpret_gpu(out.Mem, out.dtype, [out.len]);
  try {
    binary(OPERATIONS[op], target, operand(Lin, work), operand(Rin, work), GPU_TYPES[work]);
  } catch (error) {
    if (error instanceof DivisionByZeroError) refuse(call, 'integer division by zero.');
    throw error;
  }
}
