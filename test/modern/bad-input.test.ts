import { expect, test } from 'vitest';
import {
  arange,
  Double,
  eye,
  Int32,
  Int64,
  MAX_SIZE,
  matchDtype,
  narrow,
  Scalar,
  Storage,
  Tensor,
  Type,
  TypedTensor,
  zeros,
} from '../../modern/node.js';
import { snapshot } from './arbitraries.js';

const wrong = (value: unknown) => value as never;

const refusals: [message: string, run: (x: Tensor) => unknown][] = [
  ['Tensor: each axis of shape [2, 0]', () => new Tensor([2, 0])],
  ['Tensor: a shape must be an array, not 5', () => new Tensor(wrong(5))],
  ['zeros: each axis of shape [1.5]', () => zeros([1.5])],
  ['zeros: the rank must be from 1 to 64, not 0', () => zeros([])],
  ['zeros: the rank must be from 1 to 64, not 65', () => zeros(Array(65).fill(1))],
  [
    `zeros: shape [1000000, 1000000] has 1000000000000 elements, more than the limit of ${MAX_SIZE}`,
    () => zeros([1e6, 1e6]),
  ],
  ['zeros: 12 is not the id of a dtype', () => zeros([1], 12)],
  ['zeros: 0 is not the id of a dtype', () => zeros([1], Type.Void)],
  ['zeros: there is no device 7', () => zeros([1], Type.Double, 7)],
  ['eye: each axis of shape [-1, -1]', () => eye(-1)],
  ['arange: cannot count from 0 to 1 in steps of 0', () => arange(0, 1, 0)],
  ['arange: there are no numbers from 3 to 1', () => arange(3, 1)],
  ['Storage: a size must be a whole number of at least 0, not -1', () => new Storage(-1)],
  ['Storage.resize: 1000000000000 elements are more than the limit', (x) => x.storage().resize(1e12)],
  ['Storage.at: there is no element 6 in a storage of size 6', (x) => x.storage().at(6)],
  ['Storage[]: there is no element -1', (x) => x.storage()[-1]],
  ['Storage.back: the storage is empty', () => new Storage(0).back()],
  ['Storage.append: cannot cast ComplexDouble to Int32', (x) => x.storage().append({ re: 1, im: 0 })],
  ['Storage.equals: cannot compare Int32 with Double', (x) => x.storage().equals(new Storage(6))],
  ['Tensor.from_storage: each axis of shape [0]', () => Tensor.from_storage(new Storage(0))],
  ['Tensor.from_values: shape [2] takes 2 values, not 1', () => Tensor.from_values(Type.Double, [2], [1])],
  ['Tensor.from_values: "1" is not a value', () => Tensor.from_values(Type.Double, [1], wrong(['1']))],
  ['Tensor.reshape_: cannot fit 6 elements into shape [4]', (x) => x.reshape_([4])],
  ['Tensor.reshape_: shape [-1, -1] may have only one -1', (x) => x.reshape_([-1, -1])],
  ['Tensor.permute_: axes [0, 0] must be distinct', (x) => x.permute_([0, 0])],
  ['Tensor.permute_: axes [0] are too few for shape [3, 2]', (x) => x.permute_([0])],
  ['Tensor.set_at: there is no element [3, 0] in shape [3, 2]', (x) => x.set_at([3, 0], 1)],
  ['Tensor.fill: undefined is not a value', (x) => x.fill(wrong(undefined))],
  ['Tensor.item: needs a tensor of one element, and shape [3, 2] has 6', (x) => x.item()],
  ['Tensor.get: slice "2:1" selects nothing on axis 0', (x) => x.get(['2:1'])],
  ['Tensor.get: slice "::0" has a step of zero', (x) => x.get(['::0'])],
  ['Tensor.get: "a:b" is not a slice', (x) => x.get(['a:b'])],
  ['Tensor.get: 3 accessors are too many', (x) => x.get([0, 0, 0])],
  ['Tensor.set: there is no index 3 on axis 0', (x) => x.set([[0, 3]], 1)],
  ['Tensor.set: shapes [2] and [3] differ', (x) => x.set([0], zeros([3]))],
  ['Tensor[]: there is no index 3 on axis 0', (x) => x[3]],
  ['Tensor[]: "0.5" is not an index', (x) => x[0.5]],
  ['Tensor[]: "NaN" is not an index', (x) => (x[Number.NaN] = 1)],
  ['Selection.valueOf: these brackets name more than one element', (x) => (x[0] += 1)],
  [
    'Tensor.append: cannot append shape [3] to shape [3, 2], which takes shape [2]',
    (x) => x.append(zeros([3])),
  ],
  ['Tensor.append: cannot cast ComplexFloat to Int32', (x) => x.append(zeros([2], Type.ComplexFloat))],
  ['Tensor.Add: shapes [3, 2] and [2] differ', (x) => x.Add(zeros([2]))],
  ['Tensor.Add: a bigint stands for an Int64, and 9223372036854775808 does not fit', (x) => x.Add(2n ** 63n)],
  [
    'Tensor.Div_: cannot divide the integer 6 by zero',
    (x) => x.Div_(Tensor.from_values(Int32, [3, 2], [2, 2, 2, 2, 2, 0])),
  ],
  ['Tensor.Div_: cannot divide the integer 1 by zero', (x) => x.Div_(0n)],
  [
    'Selection.Div_: cannot divide the integer 4 by zero',
    (x) => x[0].Div_(Tensor.from_values(Int64, [2], [2n, 0n])),
  ],
  ['Tensor.Mod: complex numbers have no remainder', (x) => x.Mod({ re: 1, im: 0 })],
  ['Tensor.real: needs a complex dtype, not Int32', (x) => x.real()],
  ['Tensor.Sum: is not defined for Bool', (x) => x.Cpr(1).Sum()],
  ['Tensor.Pow: the exponent must be a number', (x) => x.Pow(wrong('2'))],
  ['Tensor.Trace: axes 0 and 1 of shape [3, 2] differ in length', (x) => x.Trace(0, 1)],
  ['Tensor.Matmul: needs shapes [m, k] and [k, n], not [3, 2] and [3, 2]', (x) => x.Matmul(x)],
  ['Tensor.Matmul: 2 is not a Tensor', (x) => x.Matmul(wrong(2))],
  ['Tensor.Tensordot: axes [0] of shape [3, 2] do not match axes [1]', (x) => x.Tensordot(x, [0], [1])],
  ['Tensor.to_: there is no device 7', (x) => x.to_(7)],
  ['Scalar: null is not a value', () => new Scalar(wrong(null))],
  ['Scalar.Div: cannot divide the integer 1 by zero', () => new Scalar(1n).Div(0n)],
  ['narrow: the tensor is Int32, not Double', (x) => narrow(x, Double)],
  ['matchDtype: there is no case for Int32', (x) => matchDtype(x, wrong({}))],
  ['TypedTensor.zeros: 3 is not a dtype', () => TypedTensor.zeros(wrong(Type.Double), [1])],
  ['TypedTensor.from: the arrays are ragged: [3]', () => TypedTensor.from(Double, [[1, 2], [3]])],
  [
    'TypedTensor.fromTypedArray: Double takes a Float64Array',
    () => TypedTensor.fromTypedArray(Double, wrong(new Float32Array(2))),
  ],
  ['TypedTensor.get: there is no element [0, 2]', (x) => narrow(x, Int32).get(0, 2)],
  ['TypedTensor.get: there is no element [0]', (x) => narrow(x, Int32).get(0)],
  ['TypedTensor.get: there is no element [0, 0, 0]', (x) => narrow(x, Int32).get(0, 0, 0)],
  ['TypedTensor.get: there is no element [0n, 0]', (x) => narrow(x, Int32).get(wrong(0n), 0)],
  ['TypedTensor.set: there is no element [0.5, 0]', (x) => narrow(x, Int32).set(0.5, 0, 1)],
  ['TypedTensor.set: there is no element [1, -1]', (x) => narrow(x, Int32).set(1, -1, 1)],
  ['TypedTensor.set: "7" is not a value', (x) => narrow(x, Int32).set(0, 0, wrong('7'))],
  [
    'TypedTensor.add: shapes [3, 2] and [3] do not broadcast',
    (x) => narrow(x, Int32).add(TypedTensor.ones(Int32, [3])),
  ],
  [
    'TypedTensor.addInPlace: shape [2, 1, 1] does not broadcast to [3, 2]',
    (x) => narrow(x, Int32).addInPlace(TypedTensor.ones(Double, [2, 1, 1])),
  ],
  ['TypedTensor.data: the tensor is not contiguous', (x) => narrow(x, Int32).data()],
];

test.each(refusals)('%s', (message, run) => {
  const x = arange(1, 7, 1, Type.Int32).reshape([2, 3]).permute([1, 0]);
  const [before, storage] = [snapshot(x), x.storage()];
  expect(() => run(x)).toThrow(new RegExp(`^${message.replace(/[[\].]/g, '\\$&')}`));
  expect(snapshot(x)).toEqual(before);
  expect(storage.to_vector()).toEqual([1, 2, 3, 4, 5, 6]);
  expect(x.storage().base()).toBe(storage.base());
});
