// Plain loops over typed arrays: no tiles and no unrolling. Each has its own function, and sees one array type.
import type { Dense } from '../cases/dense.js';
import { SECTORS } from '../cases/variants.js';
import { type Job, type Outcome, type Subject, stacked } from './subject.js';

function fill(n: number): Float64Array {
  const out = new Float64Array(n * n);
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) out[i * n + j] = i - j;
  return out;
}

function add(a: Float64Array, b: Float64Array): Float64Array {
  const out = new Float64Array(a.length);
  for (let i = 0; i < out.length; i++) out[i] = a[i] + b[i];
  return out;
}

function addInPlace(a: Float64Array, b: Float64Array): Float64Array {
  for (let i = 0; i < a.length; i++) a[i] += b[i];
  return a;
}

function sum(a: Float64Array): Float64Array {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i];
  return Float64Array.of(total);
}

function addInt64(a: BigInt64Array, b: BigInt64Array): BigInt64Array {
  const out = new BigInt64Array(a.length);
  for (let i = 0; i < out.length; i++) out[i] = BigInt.asIntN(64, a[i] + b[i]);
  return out;
}

function addPermuted(a: Float64Array, b: Float64Array, n: number): Float64Array {
  const out = new Float64Array(n * n);
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) out[i * n + j] = a[i * n + j] + b[j * n + i];
  return out;
}

function transpose(a: Float64Array, n: number): Float64Array {
  const out = new Float64Array(n * n);
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) out[i * n + j] = a[j * n + i];
  return out;
}

function transposeInt64(a: BigInt64Array, n: number): BigInt64Array {
  const out = new BigInt64Array(n * n);
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) out[i * n + j] = a[j * n + i];
  return out;
}

function transposeComplex(a: Float64Array, n: number): Float64Array {
  const out = new Float64Array(2 * n * n);
  for (let i = 0, to = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      out[to++] = a[2 * (j * n + i)];
      out[to++] = a[2 * (j * n + i) + 1];
    }
  }
  return out;
}

function permute4(a: Float64Array, n: number): Float64Array {
  const out = new Float64Array(a.length);
  for (let l = 0, to = 0; l < n; l++) {
    for (let j = 0; j < n; j++) {
      for (let i = 0; i < n; i++) {
        const from = (i * n + j) * n * n + l;
        for (let k = 0; k < n; k++) out[to++] = a[from + k * n];
      }
    }
  }
  return out;
}

function slice(a: Float64Array, n: number): Float64Array {
  const out = new Float64Array(Math.ceil(n / 2) ** 2);
  for (let i = 0, to = 0; i < n; i += 2) for (let j = 0; j < n; j += 2) out[to++] = a[i * n + j];
  return out;
}

function toFloat(a: Float64Array): Float32Array {
  const out = new Float32Array(a.length);
  for (let i = 0; i < out.length; i++) out[i] = a[i];
  return out;
}

function append(count: number): Float64Array {
  let out = new Float64Array(16);
  for (let i = 0; i < count; i++) {
    if (i === out.length) {
      const larger = new Float64Array(2 * i);
      larger.set(out);
      out = larger;
    }
    out[i] = i + 0.5;
  }
  return out.subarray(0, count);
}

function matmul(a: Float64Array, b: Float64Array, n: number): Float64Array {
  const out = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let k = 0, row = i * n; k < n; k++) {
      const factor = a[row + k];
      for (let j = 0, from = k * n; j < n; j++) out[row + j] += factor * b[from + j];
    }
  }
  return out;
}

function matmulComplex(a: Float64Array, b: Float64Array, n: number): Float64Array {
  const out = new Float64Array(2 * n * n);
  for (let i = 0; i < n; i++) {
    for (let k = 0, row = 2 * i * n; k < n; k++) {
      const re = a[row + 2 * k];
      const im = a[row + 2 * k + 1];
      for (let j = 0, from = 2 * k * n; j < 2 * n; j += 2) {
        out[row + j] += re * b[from + j] - im * b[from + j + 1];
        out[row + j + 1] += re * b[from + j + 1] + im * b[from + j];
      }
    }
  }
  return out;
}

function addRepeatedly(a: Float64Array, b: Float64Array, count: number): Float64Array {
  let sum = a;
  for (let i = 0; i < count; i++) sum = add(sum, b);
  return sum;
}

function doubles({ lanes }: Dense): Float64Array {
  if (lanes instanceof Float64Array) return lanes;
  throw new TypeError('This loop takes a Float64Array.');
}

function int64s({ lanes }: Dense): BigInt64Array {
  if (lanes instanceof BigInt64Array) return lanes;
  throw new TypeError('This loop takes a BigInt64Array.');
}

const made = (lanes: ArrayBufferView, shape: readonly number[]): Outcome => ({
  read: () => ({ shape, lanes }),
});

const unary =
  (loop: (a: Float64Array, size: number) => ArrayBufferView): Job =>
  ([a], size) =>
  () =>
    made(loop(doubles(a), size), a.shape);

const binary =
  (loop: (a: Float64Array, b: Float64Array, size: number) => Float64Array): Job =>
  ([a, b], size) =>
  () =>
    made(loop(doubles(a), doubles(b), size), a.shape);

export const subject: Subject = {
  jobs: {
    fill: (_, n) => () => made(fill(n), [n, n]),
    add: binary(add),
    'add-in-place': binary(addInPlace),
    'add-permuted': binary(addPermuted),
    transpose: unary(transpose),
    permute4: unary(permute4),
    slice:
      ([a], n) =>
      () =>
        made(slice(doubles(a), n), [Math.ceil(n / 2), Math.ceil(n / 2)]),
    astype: unary(toFloat),
    'fill-constant': ([a]) => {
      let calls = 0;
      return () => made(doubles(a).fill(++calls + 0.1), a.shape);
    },
    sum:
      ([a]) =>
      () =>
        made(sum(doubles(a)), [1]),
    append: (_, count) => () => made(append(count), [count]),
    matmul: binary(matmul),
    'add-complex': binary(add),
    'add-int64':
      ([a, b]) =>
      () =>
        made(addInt64(int64s(a), int64s(b)), a.shape),
    'transpose-complex': unary(transposeComplex),
    'transpose-int64':
      ([a], n) =>
      () =>
        made(transposeInt64(int64s(a), n), a.shape),
    'matmul-complex': binary(matmulComplex),
    small: binary(addRepeatedly),
    'block-contract': (operands, n) => () => {
      const blocks = operands.map(doubles);
      const products = blocks.slice(SECTORS).map((second, index) => matmul(blocks[index], second, n));
      return { read: () => stacked(products, n) };
    },
  },
};
