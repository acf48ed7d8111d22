// Elementwise functions and reductions that a user writes for one element, run by the tensor iterator.

import type { Complex, Value } from '../../api/index.js';
import { checkOptions, checkSurplus } from '../../support/arguments.js';
import { refusalOf } from '../../support/refusal.js';
import { call, refusal } from '../core/call.js';
import { memoize } from '../core/memoize.js';
import { type Arithmetic, arithmeticOf } from '../dtype/arithmetic.js';
import { Bool } from '../dtype/builtin.js';
import { caster } from '../dtype/cast.js';
import { Constant, toElement } from '../dtype/constant.js';
import { type Dtype, isInexact, type Unary } from '../dtype/dtype.js';
import { type Promote, promote } from '../dtype/promotion.js';
import { checkDtype } from '../dtype/registry.js';
import { binary } from '../functions/elementwise.js';
import { sum } from '../functions/reductions.js';
import { SHORT_SUM } from '../functions/summation.js';
import {
  binaryLoop,
  type InnerLoop,
  reduceLoop,
  type Tiered,
  tiered,
  unaryLoop,
  variadicLoop,
} from '../iterator/loops.js';
import { assign, copy, TensorIterator } from '../iterator/tensor-iterator.js';
import { axesOf } from '../tensor/layout.js';
import { toInput, toTensor } from './operands.js';
import { type TypedTensor, typed } from './typed-tensor.js';
import type { DtypeOf, Operand, Typed } from './types.js';

type Compute = { apply(...values: Value[]): Value }['apply'];

/** What to do with elements, by their JavaScript type once they are promoted. Give the ones that make sense. */
interface Definition<Floor extends Dtype> {
  /** Errors open with it. */
  readonly name: string;
  /** Takes part in promotion: with Float, integers are computed as Floats. */
  readonly atLeast?: Floor;
  readonly number?: (...values: number[]) => Value;
  readonly bigint?: (...values: bigint[]) => Value;
  readonly boolean?: (...values: boolean[]) => Value;
  readonly complex?: (...values: Complex[]) => Value;
  /** For any dtype without a function above: builds one from that dtype's own arithmetic. */
  readonly generic?: (arithmetic: Arithmetic, dtype: Dtype) => Compute;
}

const DEFINITION_KEYS = ['name', 'atLeast', 'number', 'bigint', 'boolean', 'complex', 'generic'];

type PromoteAll<D extends Dtype, Operands> = Operands extends readonly [infer First, ...infer Rest]
  ? PromoteAll<Promote<D, DtypeOf<First>>, Rest>
  : D;

function computeFor(definition: Definition<Dtype>, dtype: Dtype): Compute {
  const type = typeof dtype.zero;
  const key = type === 'number' || type === 'bigint' || type === 'boolean' ? type : 'complex';
  const compute: Compute | undefined = definition[key] ?? definition.generic?.(arithmeticOf(dtype), dtype);
  if (!compute)
    throw refusal(`is not defined for ${dtype.name}. Cast with astype, or give it a ${key} function.`);
  return compute;
}

/** A user's function may answer with a value of any type, so its answers are cast as they are written. */
function castingWrite(dtype: Dtype): Dtype['write'] {
  const { write, fromFloat } = dtype;
  return (lanes, index, value) =>
    write(lanes, index, typeof value === 'number' ? fromFloat(value) : toElement(dtype, value));
}

function elementwiseLoop(
  result: Dtype,
  compute: Compute,
  promoted: Dtype,
  dtypes: readonly Dtype[],
): Tiered<InnerLoop> {
  const write = castingWrite(result);
  const casts = dtypes.map((dtype): Unary => caster(dtype, promoted));
  const reads = dtypes.map(({ read }) => read);
  if (dtypes.length === 1) return tiered(unaryLoop, write, compute, casts[0], reads[0]);
  if (dtypes.length === 2) return tiered(binaryLoop, write, compute, casts[0], reads[0], casts[1], reads[1]);
  return tiered(variadicLoop, write, compute, casts, reads);
}

/**
 * Makes a function of tensors and numbers from a function of elements. The operands are broadcast and promoted,
 * and may lie in memory in any way. The result has the promoted dtype, or `result`.
 */
export function defineElementwise<
  const Inputs extends number,
  Floor extends Dtype = Bool,
  Result extends Dtype = never,
>(
  definition: Definition<Floor> & { readonly inputs: Inputs; readonly result?: Result },
): <const Operands extends readonly Operand[]>(
  ...operands: Operands & { readonly length: Inputs }
) => TypedTensor<[Result] extends [never] ? PromoteAll<Floor, Operands> : Result> {
  checkOptions(definition, [...DEFINITION_KEYS, 'inputs', 'result'], refusalOf('defineElementwise'));
  const { name, inputs: count, atLeast = Bool, result } = definition;
  const loops = new Map<string, Tiered<InnerLoop>>();
  return (...operands) =>
    call(name, () => {
      if (operands.length !== count) throw refusal(`takes ${count} operands, not ${operands.length}.`);
      const inputs = operands.map((operand) => toInput(operand));
      const dtypes = inputs.map(({ dtype }) => dtype);
      const promoted = dtypes.reduce((common, dtype) => promote(common, dtype), checkDtype(atLeast));
      const dtype = checkDtype(result ?? promoted);
      const key = dtypes.map((input) => input.name).join();
      const loop =
        loops.get(key) ?? elementwiseLoop(dtype, computeFor(definition, promoted), promoted, dtypes);
      loops.set(key, loop);
      const iterator = TensorIterator.fresh(dtype, inputs);
      iterator.run(loop);
      return typed(iterator.out);
    });
}

/**
 * Makes a reduction from a step `(total, value) => total`, which meets the elements in logical order. It reduces
 * the given axes, or all of them into shape [1]. If the step is the dtype's own `add`, it is as accurate as `sum`.
 */
export function defineReduction<Floor extends Dtype = Bool>(
  definition: Definition<Floor> & { readonly initial: Value },
): <D extends Dtype>(tensor: Typed<D>, axes?: readonly number[]) => TypedTensor<Promote<Floor, D>> {
  checkOptions(definition, [...DEFINITION_KEYS, 'initial'], refusalOf('defineReduction'));
  const { name, initial, atLeast = Bool } = definition;
  const planFor = memoize((input: Dtype) => {
    const dtype: Dtype = promote(checkDtype(atLeast), input);
    const compute = computeFor(definition, dtype);
    // Cast at every step, or the result would depend on where the layout breaks the runs.
    const step = (total: Value, value: Value): Value => toElement(dtype, compute(total, value));
    return {
      dtype,
      isSum: isInexact(dtype) && compute === arithmeticOf(dtype).add,
      loop: tiered(reduceLoop, dtype.write, dtype.read, step, caster(input, dtype), input.read),
    };
  });
  return (tensor, axes, ...surplus: []) =>
    call(name, () => {
      checkSurplus(name, 2, surplus);
      const input = toTensor(tensor);
      const { dtype, isSum, loop } = planFor(input.dtype);
      const start = new Constant(dtype, toElement(dtype, initial));
      const iterator = TensorIterator.reduce(dtype, input, axes ?? axesOf(input.layout.shape));
      if (isSum && input.layout.size > SHORT_SUM * iterator.out.layout.size) {
        const total = sum(input.dtype === dtype ? input : copy(input, dtype), axes);
        return typed(binary('add', total, start));
      }
      assign(iterator.out, start);
      iterator.run(loop);
      return typed(iterator.out);
    });
}
