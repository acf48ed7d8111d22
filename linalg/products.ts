// These are the design's own products, so integers stay exact and a tensor stays on its device.

import type { Block } from '../unitensor/block.js';
import { range, show } from '../unitensor/lists.js';
import { type Call, checkFlags, checkTensor, refusal } from './checks.js';

function shapesOf<T extends Block<T>>(call: Call<T>, first: T, second: T): (readonly number[])[] {
  const shapes = [first, second].map((tensor) => checkTensor(call, tensor).shape());
  if (first.device() === second.device()) return shapes;
  throw refusal(
    call,
    `needs both tensors on one device, but they are on ${first.device()} and ${second.device()}.`,
  );
}

const misfit = <T>(call: Call<T>, wanted: string, shapes: readonly (readonly number[])[]): RangeError =>
  refusal(call, `needs ${wanted}, but the shapes are ${shapes.map(show).join(' and ')}.`);

const outer = <T extends Block<T>>(first: T, second: T): T =>
  first.reshape([-1, 1]).Matmul(second.reshape([1, -1]));

export function Outer<T extends Block<T>>(call: Call<T>, T1: T, T2: T): T {
  const shapes = shapesOf(call, T1, T2);
  if (shapes.some(({ length }) => length !== 1)) throw misfit(call, 'two vectors', shapes);
  return outer(T1, T2);
}

export function Kron<T extends Block<T>>(
  call: Call<T>,
  T1: T,
  T2: T,
  Tl_pad_left = false,
  Tr_pad_left = false,
): T {
  checkFlags(call, { Tl_pad_left, Tr_pad_left });
  const shapes = shapesOf(call, T1, T2);
  const rank = Math.max(...shapes.map(({ length }) => length));
  const [left, right] = [Tl_pad_left, Tr_pad_left].map((onTheLeft, side) => {
    const ones = range(rank - shapes[side].length).map(() => 1);
    return onTheLeft ? [...ones, ...shapes[side]] : [...shapes[side], ...ones];
  });
  // Axes of length 1 are left out on the way, or twice the rank could pass the design's limit.
  const lengths = [...left, ...right];
  const long = range(2 * rank).filter((axis) => axis === 0 || lengths[axis] > 1);
  const paired = range(long.length).sort((first, second) => (long[first] % rank) - (long[second] % rank));
  return outer(T1, T2)
    .reshape(long.map((axis) => lengths[axis]))
    .permute(paired)
    .contiguous()
    .reshape(left.map((length, axis) => length * right[axis]));
}

export function Dot<T extends Block<T>>(call: Call<T>, T1: T, T2: T): T {
  const shapes = shapesOf(call, T1, T2);
  const [left, right] = shapes;
  const depth = right[0];
  if (left.at(-1) !== depth || !(right.length === 1 || (left.length === 2 && right.length === 2)))
    throw misfit(call, 'shapes [..., k] and [k], or [m, k] and [k, n]', shapes);
  if (right.length === 2) return T1.Matmul(T2);
  return T1.reshape([-1, depth])
    .Matmul(T2.reshape([depth, 1]))
    .reshape(left.length > 1 ? left.slice(0, -1) : [1]);
}

export function Vectordot<T extends Block<T>>(call: Call<T>, T1: T, T2: T, is_conj = false): T {
  checkFlags(call, { is_conj });
  const shapes = shapesOf(call, T1, T2);
  if (shapes.some((shape) => shape.length !== 1 || shape[0] !== shapes[0][0]))
    throw misfit(call, 'two vectors of one length', shapes);
  return Dot(call, is_conj ? T1.Conj() : T1, T2);
}

export function Diag<T extends Block<T>>(call: Call<T>, Tin: T): T {
  const shape = checkTensor(call, Tin).shape();
  const [size] = shape;
  if (shape.length > 2 || shape.at(-1) !== size)
    throw refusal(call, `needs a vector or a square matrix, but the shape is ${show(shape)}.`);
  const diagonal = [range(size).map((at) => at * (size + 1))];
  if (shape.length === 2) return Tin.reshape([-1]).get(diagonal);
  const flat = call.design.zeros([size * size], Tin.dtype(), Tin.device());
  flat.set(diagonal, Tin);
  return flat.reshape([size, size]);
}
