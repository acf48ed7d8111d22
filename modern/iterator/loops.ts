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

export function unaryLoop(write: Write, compute: Unary, cast: Unary, read: Read): InnerLoop {
  return (lanes, starts, strides, count) => {
    const out = lanes[0];
    const source = lanes[1];
    const outStride = strides[0];
    const stride = strides[1];
    let o = starts[0];
    let i = starts[1];
    if (outStride === 1 && stride === 1 && o === i) {
      for (const end = o + count; o < end; o++) write(out, o, compute(cast(read(source, o))));
      return;
    }
    for (let n = 0; n < count; n++, o += outStride, i += stride)
      write(out, o, compute(cast(read(source, i))));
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
    if (outStride === 1 && leftStride === 1 && rightStride === 1 && o === i && o === j) {
      for (const end = o + count; o < end; o++) {
        write(out, o, compute(castLeft(readLeft(left, o)), castRight(readRight(right, o))));
      }
      return;
    }
    for (let n = 0; n < count; n++, o += outStride, i += leftStride, j += rightStride) {
      write(out, o, compute(castLeft(readLeft(left, i)), castRight(readRight(right, j))));
    }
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
