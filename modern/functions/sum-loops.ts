// The loops of long sums. Each is copied for the dtypes that run often, so it uses nothing but its arguments.
// A running total is two doubles: the rounded sum, and what the roundings have lost (Knuth's TwoSum).
import type { Dtype } from '../dtype/dtype.js';
import type { InnerLoop } from '../iterator/loops.js';

export type Floats = Float64Array | Float32Array;

/** `totals` is the sums of the even and of the odd places, and then what each has lost. */
export type BlockLoop = (totals: Float64Array, lanes: Floats, start: number, end: number) => void;

export function blockLoop(blockLength: number, term: (value: number) => number): BlockLoop {
  function join(totals: Float64Array, at: number, value: number): void {
    const before = totals[at];
    const after = before + value;
    const taken = after - before;
    totals[at] = after;
    totals[at + 2] += before - (after - taken) + (value - taken);
  }

  function block(totals: Float64Array, lanes: Floats, start: number, end: number): void {
    // biome-ignore format: one row of sums
    let s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0, s5 = 0, s6 = 0, s7 = 0;
    let at = start;
    // biome-ignore format: as above
    for (const last = (end - 7) | 0; at < last; at = (at + 8) | 0) {
      s0 += term(lanes[at]); s1 += term(lanes[(at + 1) | 0]); s2 += term(lanes[(at + 2) | 0]); s3 += term(lanes[(at + 3) | 0]);
      s4 += term(lanes[(at + 4) | 0]); s5 += term(lanes[(at + 5) | 0]); s6 += term(lanes[(at + 6) | 0]); s7 += term(lanes[(at + 7) | 0]);
    }
    for (; at < end; at += 2) {
      s0 += term(lanes[at]);
      if (at + 1 < end) s1 += term(lanes[at + 1]);
    }
    join(totals, 0, s0 + s2 + (s4 + s6));
    join(totals, 1, s1 + s3 + (s5 + s7));
  }

  return (totals, lanes, start, end) => {
    for (let at = start; at < end; at += blockLength)
      block(totals, lanes, at, Math.min(at + blockLength, end));
  };
}

/** Adds each element to its own running totals, which take the place of operand 0: two doubles for each part. */
export function runningLoop(read: Dtype['read'], totalsOf: (lanes: unknown) => Float64Array): InnerLoop {
  function join(totals: Float64Array, at: number, value: number): void {
    const before = totals[at];
    const after = before + value;
    const taken = after - before;
    totals[at] = after;
    totals[at + 1] += before - (after - taken) + (value - taken);
  }

  return (lanes, starts, strides, count) => {
    const totals = totalsOf(lanes[0]);
    const source = lanes[1];
    const outStride = strides[0];
    const stride = strides[1];
    for (let n = 0, o = starts[0], i = starts[1]; n < count; n++, o += outStride, i += stride) {
      const value = read(source, i);
      if (typeof value === 'object') {
        join(totals, 4 * o, value.re);
        join(totals, 4 * o + 2, value.im);
      } else join(totals, 2 * o, Number(value));
    }
  };
}
