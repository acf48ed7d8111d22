// The real library's slips in single dtype pairs, each put into its table as a general kernel.

import { reinterpret } from '../memory.js';
import { Storage_base } from '../storage/storage-base.js';
import { is_complex, TYPE_SIZES, Type } from '../type.js';
import { Ari_ii, iAri_ii, type Kernel, make_kernel } from './arithmetic-cpu.js';
import { Matmul_ii } from './matmul-cpu.js';
import { Op } from './op.js';

const { ComplexDouble, ComplexFloat, Double, Float, Int64, Uint64, Int32, Uint32, Int16, Uint16, Bool } =
  Type;

/** A borrowed view of one element, which a kernel will broadcast. It owns nothing and is never counted. */
function one_element(dtype: number, memory: ArrayBuffer): Storage_base {
  const view = new Storage_base();
  view.Mem = memory;
  view.dtype = dtype;
  view.len = 1;
  return view;
}

/** The loop over contiguous operands says `Rin[0]` for `Rin[i]`. */
function reusing_first_right(kernel: Kernel): Kernel {
  return (out, Lin, Rin, permuted) =>
    kernel(out, Lin, permuted || Lin.len === 1 ? Rin : one_element(Rin.dtype, Rin.Mem), permuted);
}

/** The loop says `Lin[0]` for `Lin[i]`. */
function reusing_first_left(kernel: Kernel): Kernel {
  return (out, Lin, Rin, permuted) => kernel(out, one_element(Lin.dtype, Lin.Mem), Rin, permuted);
}

/** Several elements are divided by one through a multiplication by its reciprocal, which rounds twice. */
function through_reciprocal(left: number, right: number): Kernel {
  const dtype = is_complex(right) ? right : left;
  const divide = make_kernel(Op.Div, left, right);
  const invert = make_kernel(Op.Div, dtype, right);
  const multiply = make_kernel(Op.Mul, left, dtype);
  return (out, Lin, Rin, permuted) => {
    if (Lin.len === 1 || Rin.len > 1) return divide(out, Lin, Rin, permuted);
    const reciprocal = one_element(dtype, new ArrayBuffer(TYPE_SIZES[dtype]));
    reinterpret(reciprocal.Mem, dtype, 1)[0] = 1;
    invert(reciprocal, reciprocal, Rin, false);
    return multiply(out, Lin, reciprocal, permuted);
  };
}

function do_nothing(): void {}

Ari_ii[Op.Mul][ComplexFloat][ComplexFloat] = reusing_first_right(Ari_ii[Op.Mul][ComplexFloat][ComplexFloat]);
Ari_ii[Op.Div][Bool][ComplexDouble] = reusing_first_left(Ari_ii[Op.Div][Bool][ComplexDouble]);
for (const dtype of [ComplexDouble, ComplexFloat, Double, Float]) {
  for (let right = dtype; right <= Bool; right++)
    Ari_ii[Op.Div][dtype][right] = through_reciprocal(dtype, right);
}

// These work in single precision although one operand is a Double.
Ari_ii[Op.Mod][Float][Double] = make_kernel(Op.Mod, Float, Double, Float);
Ari_ii[Op.Div][Double][ComplexFloat] = make_kernel(Op.Div, Double, ComplexFloat, ComplexFloat);
for (const op of [Op.Add, Op.Sub, Op.Mul, Op.Div]) {
  iAri_ii[op][ComplexFloat][Double] = make_kernel(op, ComplexFloat, Double, ComplexFloat);
}

// These pairs have no kernel: the remainder stays zero, and the dividend stays as it was.
Ari_ii[Op.Mod][Int32][Uint16] = do_nothing;
iAri_ii[Op.Div][Int64][Int16] = do_nothing;

// These have a wider dtype's kernel. One element fits in its spare capacity; more run off the allocation.
Ari_ii[Op.Sub][Int32][Double] = make_kernel(Op.Sub, Int64, Double);
Ari_ii[Op.Cpr][Int64][Int16] = make_kernel(Op.Cpr, Int64, Int32);
Matmul_ii[Int32] = Matmul_ii[Int64];
Matmul_ii[Uint32] = Matmul_ii[Uint64];
