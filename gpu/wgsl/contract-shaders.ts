import type { Shader } from '../runtime/shader.js';
import { complex } from './complex.js';
import { defineKernel } from './elements.js';

interface Accumulation {
  readonly library: string;
  readonly zero: string;
  /** Updates `total` with the term whose factors lie at `left_at` and `right_at`. */
  readonly step: string;
  readonly store: string;
}

/**
 * Both inputs are read as matrices with rows of `depth` terms. Result (i, j) sums the products of row i of one
 * and row j of the other, and each thread takes one chunk of the terms of one result.
 */
function contraction({ library, zero, step, store }: Accumulation): Shader {
  return defineKernel(
    2,
    /* wgsl */ `
${library}
fn run(thread: u32) {
  let depth = argument(0);
  let columns = argument(1);
  let chunk_terms = argument(2);
  let chunks = (depth + chunk_terms - 1) / chunk_terms;
  let first_read = argument(3);
  let first_written = argument(4);
  let result = view(0);
  let left = view(1);
  let right = view(2);
  let entry = first_read + thread / chunks;
  let left_row = (entry / columns) * depth;
  let right_row = (entry % columns) * depth;
  let start = (thread % chunks) * chunk_terms;
  var total = ${zero};
  for (var term = start; term < min(start + chunk_terms, depth); term++) {
    let left_at = locate(left, left_row + term);
    let right_at = locate(right, right_row + term);
    ${step}
  }
  let result_at = locate(result, first_written + thread);
  ${store}
}`,
  );
}

/** Terms and totals round to the result's width at every step, so a short sum equals that of a loop on the CPU. */
function floatContraction(step: string): Shader {
  return contraction({
    library: /* wgsl */ `
${complex}
fn accumulate(total: U64, term: U64, width: u32) -> U64 {
  return pack(add(unpack(total, width), unpack(term, width)), width);
}`,
    zero: 'array(ZERO64, ZERO64)',
    step,
    store:
      'for (var part = 0u; part < result.parts; part++) { store(result, result_at + part, total[part]); }',
  });
}

const integerContraction = contraction({
  library: '',
  zero: 'ZERO64',
  step: /* wgsl */ `
    let a = to_integer(left, load0(left, left_at));
    total = add64(total, multiply64(a.bits, to_integer(right, load1(right, right_at)).bits));`,
  store: 'store_integer(result, result_at, total);',
});

const floatSum = floatContraction(/* wgsl */ `
    for (var part = 0u; part < result.parts; part++) {
      total[part] = accumulate(total[part], load0(left, left_at + part), result.bits);
    }`);

export interface ContractionShaders {
  readonly integer: Shader;
  readonly real: Shader;
  readonly complex: Shader;
}

export const productShaders: ContractionShaders = {
  integer: integerContraction,
  real: floatContraction(/* wgsl */ `
    let product = multiply(unpack(load0(left, left_at), left.bits), unpack(load1(right, right_at), right.bits));
    total[0] = accumulate(total[0], pack(product, result.bits), result.bits);`),
  complex: floatContraction(/* wgsl */ `
    let product = multiply_complex(load_complex0(left, left_at), load_complex1(right, right_at));
    for (var part = 0u; part < 2; part++) {
      total[part] = accumulate(total[part], pack(choose(product.re, product.im, part == 1), result.bits), result.bits);
    }`),
};

/** These expect a right input of one. */
export const sumShaders: ContractionShaders = {
  integer: integerContraction,
  real: floatSum,
  complex: floatSum,
};
