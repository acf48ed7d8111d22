import { refusal } from '../core/call.js';
import { memoize, memoizePair } from '../core/memoize.js';
import { show } from '../core/show.js';
import { Double } from '../dtype/builtin.js';
import { checkCast } from '../dtype/cast.js';
import { Constant, toElement } from '../dtype/constant.js';
import { type Dtype, isInexact } from '../dtype/dtype.js';
import { type BinaryName, binaryOperation, type UnaryName, unaryOperation } from '../dtype/operations.js';
import { checkBroadcast } from '../iterator/broadcast.js';
import { binaryLoop, tiered, unaryLoop } from '../iterator/loops.js';
import { type Elementwise, overwrite } from '../iterator/overwrite.js';
import { assign, outputFor, readyFor } from '../iterator/tensor-iterator.js';
import { vectorOperation } from '../simd/vector-functions.js';
import { type Input, kernelsFor } from '../tensor/kernels.js';
import type { TensorBase } from '../tensor/tensor-base.js';

const unaryPlan = memoizePair((name: UnaryName, dtype: Dtype) => {
  const { result, compute, cast } = unaryOperation(name, dtype);
  return { result, loop: tiered(unaryLoop, result.write, compute, cast, dtype.read) };
});

const binaryPlan = memoize((name: BinaryName) =>
  memoizePair((left: Dtype, right: Dtype) => {
    const { result, compute, castLeft, castRight } = binaryOperation(name, left, right);
    return {
      result,
      loop: tiered(binaryLoop, result.write, compute, castLeft, left.read, castRight, right.read),
      vector: left === right ? vectorOperation(name, left) : null,
    };
  }),
);

export function binaryWork(name: BinaryName, left: Dtype, right: Dtype): Elementwise {
  return binaryPlan(name)(left, right);
}

/** Into `out`, if there is one, which must have the result's dtype. */
export function unary(name: UnaryName, source: TensorBase, out?: TensorBase): TensorBase {
  const plan = unaryPlan(name, source.dtype);
  const target = out ?? outputFor(plan.result, [source]);
  const ready = out ? readyFor(out, source) : source;
  if (!kernelsFor(target, ready)?.unary?.(name, target, ready)) overwrite(plan, target, ready);
  return target;
}

/** Float arithmetic casts a number to the tensor's dtype anyway. Done once, that leaves operands of one dtype. */
function alike(name: BinaryName, input: Input, other: Input, result: Dtype): Input {
  const isCast = name !== 'pow' && other.dtype === result && input.dtype !== result && isInexact(result);
  return isCast && input instanceof Constant ? new Constant(result, toElement(result, input)) : input;
}

function runBinary(name: BinaryName, out: TensorBase, left: Input, right: Input): TensorBase {
  if (kernelsFor(out, left, right)?.binary?.(name, out, left, right)) return out;
  const first = alike(name, left, right, out.dtype);
  const second = alike(name, right, left, out.dtype);
  overwrite(binaryWork(name, first.dtype, second.dtype), out, first, second);
  return out;
}

export function binary(name: BinaryName, left: Input, right: Input): TensorBase {
  const { result } = binaryPlan(name)(left.dtype, right.dtype);
  return runBinary(
    name,
    outputFor(result, [left, right], name === 'equal' ? 'contiguous' : 'keep'),
    left,
    right,
  );
}

export function power(base: TensorBase, exponent: number): TensorBase {
  if (typeof exponent !== 'number') throw refusal(`the exponent must be a number, not ${show(exponent)}.`);
  return binary('pow', base, new Constant(Double, exponent));
}

/** Computes in the promoted dtype and casts back into the target's memory. */
export function binaryInPlace(name: BinaryName, target: TensorBase, operand: Input): void {
  checkCast(operand.dtype, target.dtype);
  const { result } = binaryPlan(name)(target.dtype, operand.dtype);
  // An integer division can be refused at its last element, so it may not write as it goes.
  const mayBeRefused = (name === 'div' || name === 'mod') && !isInexact(result);
  if (result === target.dtype && !mayBeRefused) runBinary(name, target, target, readyFor(target, operand));
  else {
    if ('layout' in operand) checkBroadcast(operand.layout.shape, target.layout.shape);
    assign(target, binary(name, target, operand));
  }
}
