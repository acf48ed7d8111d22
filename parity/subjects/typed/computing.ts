// Arithmetic and reductions, by TypedTensor's methods and by functions of the kind that a user defines.
import {
  Bool,
  Constant,
  Double,
  defineElementwise,
  defineReduction,
  type RealDtype,
  TypedTensor,
} from '../../../modern/node.js';
import { insistOnRefusal, oneWay, taken } from './ways.js';
import type { Source } from './writing.js';

export type Operator = 'add' | 'sub' | 'mul' | 'div';

const same = <T>(value: T): T => value;
const unchanged = { inputs: 1, number: same, bigint: same } as const;
const copied = defineElementwise({ ...unchanged, name: 'copied', boolean: same, complex: same });
const widened = defineElementwise({ ...unchanged, name: 'widened', atLeast: Double });
const nonzero = defineElementwise({ ...unchanged, name: 'nonzero', result: Bool });
const neither = defineElementwise({ name: 'neither', inputs: 2, result: Bool, boolean: (a, b) => !a && !b });
const difference = defineElementwise({ name: 'difference', inputs: 2, generic: ({ sub }) => sub });
const sumOfLastTwo = defineElementwise({
  name: 'sumOfLastTwo',
  inputs: 3,
  generic:
    ({ add }) =>
    (_, left, right) =>
      add(left, right),
});
const total = defineReduction({ name: 'total', initial: 0, generic: ({ add }) => add });
const totalFromOne = defineReduction({ name: 'totalFromOne', initial: 1, generic: ({ add }) => add });

const isInteger = (source: Source): boolean =>
  source instanceof TypedTensor || source instanceof Constant
    ? source.dtype.kind === 'signed' || source.dtype.kind === 'unsigned'
    : typeof source === 'bigint';

const nameOf = (source: Source): string =>
  source instanceof TypedTensor || source instanceof Constant ? source.dtype.name : typeof source;

export const combine = (operator: Operator, left: TypedTensor, right: Source): TypedTensor =>
  oneWay<TypedTensor>(left, nameOf(right), [
    () => left[operator](right),
    () => left[operator](right),
    operator === 'add' && (() => sumOfLastTwo(false, left, right)),
    operator === 'sub' && (() => difference(left, right)),
    // With a tensor on both sides, the reflected forms lay the result out alike.
    right instanceof TypedTensor && operator === 'sub' && (() => right.rsub(left)),
    right instanceof TypedTensor && operator === 'div' && (() => right.rdiv(left)),
  ]);

export function update(operator: Operator, target: TypedTensor, source: Source): void {
  const method = `${operator}InPlace` as const;
  // Row by row is the same only if no row is refused after another was written, or read after it was.
  const isApart = !(source instanceof TypedTensor && (source.sharesMemory(target) || source.size === 1));
  oneWay<unknown>(target, nameOf(source), [
    () => target[method](source),
    () => target[method](source),
    operator !== 'div' &&
      isApart &&
      (() =>
        [...target.rows()].map((row, i) =>
          row[method](source instanceof TypedTensor ? source.row(i) : source),
        )),
  ]);
}

export const compare = (left: TypedTensor, right: Source): TypedTensor =>
  oneWay<TypedTensor>(left, nameOf(right), [
    () => left.equal(right),
    right instanceof TypedTensor &&
      isInteger(left) &&
      isInteger(right) &&
      (() => {
        const [a, b] = [taken<RealDtype>(left), taken<RealDtype>(right)];
        return neither(a.less(b), b.less(a)).contiguous();
      }),
  ]);

export function clone(tensor: TypedTensor): TypedTensor {
  // @ts-expect-error: the count of operands is checked when it runs, too.
  insistOnRefusal('a second operand of a function of one', () => copied(tensor, tensor));
  return oneWay<TypedTensor>(tensor, '', [() => tensor.clone(), () => copied(tensor)]);
}

export const cast = (tensor: TypedTensor, dtype: TypedTensor['dtype']): TypedTensor =>
  oneWay<TypedTensor>(tensor, dtype.name, [
    () => taken<RealDtype>(tensor).astype(dtype),
    dtype === Double && isInteger(tensor) && (() => widened(tensor)),
    dtype === Bool && isInteger(tensor) && (() => nonzero(tensor)),
  ]);

/** The last axis goes first, which keeps the first of equal elements. A sum is judged only where its order is free. */
export function reduce(name: 'sum' | 'max' | 'min', whole: TypedTensor): TypedTensor {
  const tensor = taken<typeof Double>(whole);
  const integers = isInteger(whole);
  const last = [tensor.rank - 1];
  return oneWay<TypedTensor>(whole, name, [
    () => tensor[name](),
    () => tensor[name](last)[name](),
    (integers || name === 'sum') && (() => tensor[name]([0])[name]()),
    integers && name === 'sum' && (() => totalFromOne(total(whole, last)).subInPlace(true)),
  ]);
}

export const remainder = (left: TypedTensor, right: Source): TypedTensor =>
  // @ts-expect-error: a complex operand must be refused when it runs, too.
  taken<RealDtype>(left).mod(right);
