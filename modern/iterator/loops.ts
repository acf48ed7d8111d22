// The inner loops. Each factory is copied for every operation and dtype that runs often, so none may use
// anything but its arguments.
import type { Value } from '../../api/index.js';
import { specialize } from '../core/specialize.js';
import type { Binary, Dtype, Lanes, Unary } from '../dtype/dtype.js';

/**
 * Handles `count` elements. Operand 0 is the output, and element n of operand k is at
 * `starts[k] + n * strides[k]` in `lanes[k]`, counted in elements.
 */
export type InnerLoop = (
  lanes: readonly Lanes[],
  starts: readonly number[],
  strides: readonly number[],
  count: number,
) => void;

/** Gives the function to run on so many elements. */
export type Tiered<Run> = (size: number) => Run;

/** Compiling a copy costs about as much as running the shared code on this many elements. */
const HOT_ELEMENTS = 2000;

export function tiered<Args extends unknown[], Run>(
  factory: (...args: Args) => Run,
  ...args: Args
): Tiered<Run> {
  let run = factory(...args);
  let seen = 0;
  return (size) => {
    if (seen < HOT_ELEMENTS) {
      seen += size;
      if (seen >= HOT_ELEMENTS) run = specialize(factory, ...args);
    }
    return run;
  };
}

type Read = Dtype['read'];
type Write = Dtype['write'];

// V8 checks the stack and each array once in every turn of a loop, so these two take four elements a turn. A complex
// element's code is too long to be inlined four times, and would then be allocated. `| 0` spares an overflow check.

export function unaryLoop(write: Write, compute: Unary, cast: Unary, read: Read): InnerLoop {
  const one = (out: Lanes, o: number, source: Lanes, i: number): void =>
    write(out, o, compute(cast(read(source, i))));

  function inFours(out: Lanes, o: number, source: Lanes, i: number, stride: number, count: number): void {
    for (const end = o + count; o < end; o = (o + 4) | 0, i = (i + Math.imul(4, stride)) | 0) {
      one(out, o, source, i);
      one(out, (o + 1) | 0, source, (i + stride) | 0);
      one(out, (o + 2) | 0, source, (i + stride + stride) | 0);
      one(out, (o + 3) | 0, source, (i + stride + stride + stride) | 0);
    }
  }

  return (lanes, starts, strides, count) => {
    const out = lanes[0];
    const source = lanes[1];
    const outStride = strides[0];
    const stride = strides[1];
    let o = starts[0];
    let i = starts[1];
    const done = outStride === 1 && count >= 16 && typeof read(source, i) !== 'object' ? count & ~3 : 0;
    if (done > 0) inFours(out, o, source, i, stride, done);
    o += done;
    i += done * stride;
    for (let n = done; n < count; n++, o += outStride, i += stride) one(out, o, source, i);
  };
}

export function binaryLoop(
  write: Write,
  compute: Binary,
  castLeft: Unary,
  readLeft: Read,
  castRight: Unary,
  readRight: Read,
): InnerLoop {
  const one = (out: Lanes, o: number, left: Lanes, i: number, right: Lanes, j: number): void =>
    write(out, o, compute(castLeft(readLeft(left, i)), castRight(readRight(right, j))));

  function inStep(out: Lanes, left: Lanes, right: Lanes, start: number, end: number): void {
    for (let at = start; at < end; at = (at + 4) | 0) {
      one(out, at, left, at, right, at);
      one(out, (at + 1) | 0, left, (at + 1) | 0, right, (at + 1) | 0);
      one(out, (at + 2) | 0, left, (at + 2) | 0, right, (at + 2) | 0);
      one(out, (at + 3) | 0, left, (at + 3) | 0, right, (at + 3) | 0);
    }
  }

  // biome-ignore format: the four calls stand as a table
  function inFours(out: Lanes, o: number, left: Lanes, i: number, right: Lanes, j: number, stride: number, count: number): void {
    for (const end = o + count; o < end; o = (o + 4) | 0, i = (i + 4) | 0, j = (j + Math.imul(4, stride)) | 0) {
      one(out, o, left, i, right, j);
      one(out, (o + 1) | 0, left, (i + 1) | 0, right, (j + stride) | 0);
      one(out, (o + 2) | 0, left, (i + 2) | 0, right, (j + stride + stride) | 0);
      one(out, (o + 3) | 0, left, (i + 3) | 0, right, (j + stride + stride + stride) | 0);
    }
  }

  return (lanes, starts, strides, count) => {
    const out = lanes[0];
    const left = lanes[1];
    const right = lanes[2];
    const outStride = strides[0];
    const leftStride = strides[1];
    const rightStride = strides[2];
    let o = starts[0];
    let i = starts[1];
    let j = starts[2];
    const dense = outStride === 1 && leftStride === 1;
    const unrolls =
      dense &&
      count >= 16 &&
      typeof readLeft(left, i) !== 'object' &&
      typeof readRight(right, j) !== 'object';
    const done = unrolls ? count & ~3 : 0;
    if (dense && rightStride === 1 && o === i && o === j) {
      if (done > 0) inStep(out, left, right, o, o + done);
      for (let at = o + done, end = o + count; at < end; at++) one(out, at, left, at, right, at);
      return;
    }
    if (done > 0) inFours(out, o, left, i, right, j, rightStride, done);
    o += done;
    i += done;
    j += done * rightStride;
    for (let n = done; n < count; n++, o += outStride, i += leftStride, j += rightStride)
      one(out, o, left, i, right, j);
  };
}

export function variadicLoop(
  write: Write,
  compute: (...values: Value[]) => Value,
  casts: readonly Unary[],
  reads: readonly Read[],
): InnerLoop {
  return (lanes, starts, strides, count) => {
    const values: Value[] = [];
    for (let n = 0; n < count; n++) {
      for (let k = 1; k < lanes.length; k++)
        values[k - 1] = casts[k - 1](reads[k - 1](lanes[k], starts[k] + n * strides[k]));
      write(lanes[0], starts[0] + n * strides[0], compute(...values));
    }
  };
}

/** Folds the input into the output, whose stride is 0 along the reduced axes. */
export function reduceLoop(write: Write, readOut: Read, step: Binary, cast: Unary, read: Read): InnerLoop {
  return (lanes, starts, strides, count) => {
    const out = lanes[0];
    const source = lanes[1];
    const outStride = strides[0];
    const stride = strides[1];
    let o = starts[0];
    let i = starts[1];
    if (outStride === 0) {
      let total = readOut(out, o);
      for (let n = 0; n < count; n++, i += stride) total = step(total, cast(read(source, i)));
      write(out, o, total);
      return;
    }
    for (let n = 0; n < count; n++, o += outStride, i += stride) {
      write(out, o, step(readOut(out, o), cast(read(source, i))));
    }
  };
}
