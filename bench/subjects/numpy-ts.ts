import * as np from 'numpy-ts';
import { bytesOf, type Dense } from '../cases/dense.js';
import { EXERCISE_REPEATS, EXERCISE_SIDE, type Job, type Subject } from './subject.js';

const dtypes = { Double: 'float64', Float: 'float32', ComplexDouble: 'complex128', Int64: 'int64' } as const;
const otherDtypes = ['complex64', 'uint64', 'int32', 'uint32', 'int16', 'uint16', 'bool'] as const;

/** Into an array of its own, which lies in the WebAssembly memory where its kernels are fastest. */
function load({ dtype, shape, lanes }: Dense): np.NDArray {
  const array = np.zeros([...shape], dtypes[dtype]);
  bytesOf(array.data).set(bytesOf(lanes));
  return array;
}

function fill(n: number): np.NDArray {
  const A = np.zeros([n, n]);
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) A.set([i, j], i - j);
  return A;
}

function addRepeatedly(a: np.NDArray, b: np.NDArray, count: number): np.NDArray {
  let sum = a;
  for (let i = 0; i < count; i++) {
    const next = np.add(sum, b);
    if (sum !== a) sum.dispose();
    sum = next;
  }
  return sum;
}

/** A view keeps its base's memory until it is disposed of as well. */
function through(view: np.NDArray, work: (view: np.NDArray) => np.NDArray): np.NDArray {
  const result = work(view);
  view.dispose();
  return result;
}

const copy = (view: np.NDArray): np.NDArray => view.copy();

const job =
  (work: (arrays: readonly np.NDArray[], size: number) => np.NDArray): Job =>
  (operands, size) => {
    const arrays = operands.map(load);
    return () => {
      const result = work(arrays, size);
      // Its documentation asks for `dispose` in tight loops, so that the memory is used again.
      return { read: () => ({ shape: result.shape, lanes: result.data }), release: () => result.dispose() };
    };
  };

const add = job(([a, b]) => np.add(a, b));
const transpose = job(([a]) => through(a.transpose(), copy));
const matmul = job(([a, b]) => np.matmul(a, b));

export const subject: Subject = {
  exercise() {
    for (let repeat = 0; repeat < EXERCISE_REPEATS; repeat++) {
      for (const dtype of [...Object.values(dtypes), ...otherDtypes]) {
        const a = np.ones([EXERCISE_SIDE, EXERCISE_SIDE], dtype);
        for (let i = 0; i < EXERCISE_SIDE; i++) a.set([i, i], 1);
        np.add(a, a);
        np.add(a, a.transpose());
        a.transpose().copy();
        a.slice('::2', '::2').copy();
        a.astype(dtype.startsWith('complex') ? 'complex64' : 'float32');
        if (dtype !== 'bool') np.matmul(a, a);
      }
    }
  },
  jobs: {
    fill: job((_, n) => fill(n)),
    add,
    'add-permuted': job(([a, b]) => through(b.transpose(), (view) => np.add(a, view))),
    transpose,
    permute4: job(([a]) => through(a.transpose([3, 1, 0, 2]), copy)),
    slice: job(([a]) => through(a.slice('::2', '::2'), copy)),
    astype: job(([a]) => a.astype('float32')),
    matmul,
    'add-complex': add,
    'add-int64': add,
    'transpose-complex': transpose,
    'transpose-int64': transpose,
    'matmul-complex': matmul,
    small: job(([a, b], count) => addRepeatedly(a, b, count)),
  },
};
