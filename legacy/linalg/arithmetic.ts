import type { Operand } from '../../api/index.js';
import { check_cast, check_same_device } from '../checks.js';
import { Device } from '../device.js';
import { refuse, show } from '../error.js';
import { Scalar } from '../scalar/scalar.js';
import { Storage, storage_of_scalar } from '../storage/storage.js';
import type { Storage_base } from '../storage/storage-base.js';
import { storage_in_layout } from '../tensor/slice.js';
import { as_operand, storage_of, Tensor, tensor_over } from '../tensor/tensor.js';
import { is_complex, is_integer, Type, type_promote } from '../type.js';
import { vec_equal } from '../utils/vec.js';
import { Ari_ii, converted, iAri_ii } from './arithmetic-cpu.js';
import { Arithmetic_gpu } from './arithmetic-gpu.js';
import { Op } from './op.js';
import './slips.js';

function broadcasts(tensor: Tensor): boolean {
  return vec_equal(tensor.shape(), [1]);
}

function check_same_shape(call: string, left: Tensor, right: Tensor): void {
  if (!vec_equal(left.shape(), right.shape())) {
    refuse(call, `shapes ${show(left.shape())} and ${show(right.shape())} do not match.`);
  }
}

/** C++ would crash on a zero. Looking first leaves an in-place operand whole. */
function check_divisor(call: string, op: number, Lin: Storage_base, Rin: Storage_base): void {
  if ((op !== Op.Div && op !== Op.Mod) || !is_integer(type_promote(Lin.dtype, Rin.dtype))) return;
  if (converted(Rin.Mem, Rin.dtype, Type.Bool, Rin.len).includes(0))
    refuse(call, 'integer division by zero.');
}

/** Runs a kernel into new memory. */
function compute(call: string, op: number, Lin: Storage_base, Rin: Storage_base, permuted: boolean): Storage {
  const promoted = type_promote(Lin.dtype, Rin.dtype);
  if (op === Op.Mod && is_complex(promoted)) refuse(call, `${Type.getname(promoted)} has no remainder.`);
  if (op === Op.Mod && !is_integer(promoted) && Lin.device !== Device.cpu) {
    // There is no shader for the remainder of floats.
    return compute(call, op, Lin.to(Device.cpu).get(), Rin.to(Device.cpu).get(), permuted).to(Lin.device);
  }
  const out = new Storage(Math.max(Lin.len, Rin.len), op === Op.Cpr ? Type.Bool : promoted, Lin.device);
  if (Lin.device === Device.cpu) {
    check_divisor(call, op, Lin, Rin);
    Ari_ii[op][Lin.dtype][Rin.dtype](out._impl.get(), Lin, Rin, permuted);
  } else Arithmetic_gpu(call, op, out._impl.get(), Lin, Rin);
  return out;
}

function with_number(
  call: string,
  op: number,
  tensor: Tensor,
  number: Scalar,
  number_first: boolean,
): Tensor {
  const constant = storage_of_scalar(number, tensor.device())._impl.get();
  // The operations that commute are written once, for a number on the left.
  const on_left = number_first || op === Op.Add || op === Op.Mul || op === Op.Cpr;
  const [Lin, Rin] = on_left ? [constant, storage_of(tensor)] : [storage_of(tensor), constant];
  const out = compute(call, op, Lin, Rin, false);
  // Cpr forgets the layout, so the answers for a permuted tensor land in the wrong places.
  return op === Op.Cpr
    ? tensor_over(out, tensor.shape())
    : new Tensor(tensor._impl.get()._clone_meta_only(out));
}

/** `left op right`, where at least one side is a tensor. */
export function Arithmetic(call: string, op: number, left: Tensor | Scalar, operand: Operand): Tensor {
  const right = as_operand(call, operand);
  if (left instanceof Scalar) return with_number(call, op, right as Tensor, left, true);
  if (right instanceof Scalar) return with_number(call, op, left, right, false);
  check_same_device(call, left.device(), right.device());
  if (op !== Op.Cpr && (broadcasts(left) || broadcasts(right))) {
    const out = compute(call, op, storage_of(left), storage_of(right), false);
    return new Tensor((broadcasts(left) ? right : left)._impl.get()._clone_meta_only(out));
  }
  check_same_shape(call, left, right);
  const permuted = !left.is_contiguous() || !right.is_contiguous();
  const out = compute(call, op, storage_of(left.contiguous()), storage_of(right.contiguous()), permuted);
  return tensor_over(out, left.shape());
}

/** `left op= right`. With a number it promotes and takes new memory, which other views do not see. */
export function iArithmetic(call: string, op: number, left: Tensor, operand: Operand): void {
  const right = as_operand(call, operand);
  const impl = left._impl.get();
  if (right instanceof Scalar) {
    impl.set_storage(with_number(call, op, left, right, false).storage());
    return;
  }
  check_same_device(call, left.device(), right.device());
  check_cast(call, right.dtype(), left.dtype());
  if (!broadcasts(right)) check_same_shape(call, left, right);
  const Lin = storage_of(left);
  const Rin = broadcasts(right)
    ? storage_of(right)
    : storage_in_layout(right._impl.get(), impl._mapper)._impl.get();
  if (Lin.device === Device.cpu) {
    check_divisor(call, op, Lin, Rin);
    iAri_ii[op][Lin.dtype][Rin.dtype](Lin, Lin, Rin, !left.is_contiguous() || !right.is_contiguous());
  } else Arithmetic_gpu(call, op, Lin, Lin, Rin);
}
