import ndarray, { type NdArray } from 'ndarray';
import ops from 'ndarray-ops';
import { sizeOf } from '../cases/dense.js';
import { EXERCISE_REPEATS, EXERCISE_SIDE, type Job, type Subject } from './subject.js';

type Floats = NdArray<Float64Array | Float32Array>;

const zeros = (shape: number[]): Floats => ndarray(new Float64Array(sizeOf(shape)), shape);

function fill(n: number): Floats {
  const A = zeros([n, n]);
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) A.set(i, j, i - j);
  return A;
}

function add(a: NdArray, b: NdArray): Floats {
  const out = zeros(a.shape);
  ops.add(out, a, b);
  return out;
}

function copy(a: NdArray, out = zeros(a.shape)): Floats {
  ops.assign(out, a);
  return out;
}

function addRepeatedly(a: Floats, b: Floats, count: number): Floats {
  let sum = a;
  for (let i = 0; i < count; i++) sum = add(sum, b);
  return sum;
}

const job =
  (work: (arrays: readonly Floats[], size: number) => Floats): Job =>
  (operands, size) => {
    const arrays = operands.map(({ lanes, shape }) => {
      if (lanes instanceof BigInt64Array) throw new TypeError('ndarray-ops has no 64-bit integers.');
      return ndarray(lanes, [...shape]);
    });
    return () => {
      const { shape, data } = work(arrays, size);
      return { read: () => ({ shape, lanes: data }) };
    };
  };

// It has no complex numbers, and ndarray-ops no 64-bit integers.
const arrayTypes = [Float64Array, Float32Array, Int32Array, Uint32Array, Int16Array, Uint16Array, Uint8Array];

export const subject: Subject = {
  exercise() {
    for (let repeat = 0; repeat < EXERCISE_REPEATS; repeat++) {
      for (const ArrayType of arrayTypes) {
        const a = ndarray(new ArrayType(EXERCISE_SIDE ** 2), [EXERCISE_SIDE, EXERCISE_SIDE]);
        for (let i = 0; i < EXERCISE_SIDE; i++) a.set(i, i, 1);
        ops.add(a, a, a);
        ops.add(a, a, a.transpose(1, 0));
        ops.assign(a, a.transpose(1, 0));
      }
    }
  },
  jobs: {
    fill: job((_, n) => fill(n)),
    add: job(([a, b]) => add(a, b)),
    'add-permuted': job(([a, b]) => add(a, b.transpose(1, 0))),
    transpose: job(([a]) => copy(a.transpose(1, 0))),
    permute4: job(([a]) => copy(a.transpose(3, 1, 0, 2))),
    slice: job(([a]) => copy(a.step(2, 2))),
    astype: job(([a]) => copy(a, ndarray(new Float32Array(a.size), a.shape))),
    small: job(([a, b], count) => addRepeatedly(a, b, count)),
  },
};
