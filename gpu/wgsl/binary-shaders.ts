import type { Shader } from '../runtime/shader.js';
import { complex } from './complex.js';
import { defineKernel } from './elements.js';
import { float } from './float.js';

/** Argument 0 of every shader here. */
export const operationCodes = { add: 0, sub: 1, mul: 2, div: 3, mod: 4, equal: 5 } as const;

function elementwise(inputs: number, library: string, body: string): Shader {
  return defineKernel(
    inputs,
    /* wgsl */ `
${library}
fn run(thread: u32) {
  let operation = argument(0);
  let result = view(0);
  let left = view(1);
  let right = view(2);
  let result_at = locate(result, thread);
  let left_at = locate(left, thread);
  let right_at = locate(right, thread);
${body}
}`,
  );
}

/** Treats each part of a complex number on its own. */
function partwise(expression: string): Shader {
  return elementwise(
    2,
    float,
    /* wgsl */ `
  for (var part = 0u; part < result.parts; part++) {
    let a = unpack(load0(left, left_at + part), left.bits);
    let b = unpack(load1(right, right_at + part), right.bits);
    store(result, result_at + part, pack(${expression}, result.bits));
  }`,
  );
}

function complexShader(operation: string): Shader {
  const operands = 'load_complex0(left, left_at), load_complex1(right, right_at)';
  return elementwise(2, complex, `store_complex(result, result_at, ${operation}(${operands}));`);
}

const addShader = partwise(`add(a, negate_if(b, operation == ${operationCodes.sub}))`);

const equalShader = elementwise(
  2,
  float,
  /* wgsl */ `
  var same = true;
  for (var part = 0u; part < left.parts; part++) {
    let a = unpack(load0(left, left_at + part), left.bits);
    same &= equal(a, unpack(load1(right, right_at + part), right.bits));
  }
  store(result, result_at, U64(u32(same), 0));`,
);

export const realShaders = {
  add: addShader,
  sub: addShader,
  mul: partwise('multiply(a, b)'),
  div: partwise('divide(a, b)'),
  equal: equalShader,
};

export const complexShaders = {
  ...realShaders,
  mul: complexShader('multiply_complex'),
  div: complexShader('divide_complex'),
};

/** Any operation on any pair of integer types. If its third input, one word, is set, it gives the left operand. */
export const integerShader = elementwise(
  3,
  '',
  /* wgsl */ `
  let a = to_integer(left, load0(left, left_at));
  let b = to_integer(right, load1(right, right_at));
  var bits: U64;
  switch (operation) {
    case ${operationCodes.add}: { bits = add64(a.bits, b.bits); }
    case ${operationCodes.sub}: { bits = sub64(a.bits, b.bits); }
    case ${operationCodes.mul}: { bits = multiply64(a.bits, b.bits); }
    case ${operationCodes.equal}: { bits = U64(u32(all(a.bits == b.bits) & (a.negative == b.negative)), 0); }
    default: {
      let division = divide64(magnitude(a), magnitude(b));
      let quotient = negate_if64(division.quotient, a.negative != b.negative);
      bits = select(quotient, negate_if64(division.remainder, a.negative), operation == ${operationCodes.mod});
    }
  }
  store_integer(result, result_at, select(a.bits, bits, is_zero64(load2(view(3), view(3).offset))));`,
);

/** Sets the output's first two words if any integer of the input is zero. */
export const findZeroShader = defineKernel(
  1,
  /* wgsl */ `
fn run(thread: u32) {
  let source = view(1);
  if (is_zero64(load0(source, locate(source, thread)))) {
    atomicStore(&output[0], 1);
    atomicStore(&output[1], 1);
  }
}`,
);
