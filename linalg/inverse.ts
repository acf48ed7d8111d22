import { determinant, inverse, matrixRoutines } from '../lapack/index.js';
import type { Block } from '../unitensor/block.js';
import { type Call, checkTensor } from './checks.js';
import { squareFormOf } from './form.js';
import { tensorOf, vectorOf } from './host.js';

export function InvM<T extends Block<T>>(call: Call<T>, Tin: T): T {
  const { sectors, kind } = squareFormOf(call, checkTensor(call, Tin));
  return tensorOf(call, kind, inverse(matrixRoutines(), sectors[0]));
}

export function Det<T extends Block<T>>(call: Call<T>, Tin: T): T {
  const { sectors, kind } = squareFormOf(call, checkTensor(call, Tin));
  const { re, im } = determinant(matrixRoutines(), sectors[0]);
  return vectorOf(call, kind, Float64Array.from(kind.complex ? [re, im] : [re]), 'allow');
}
