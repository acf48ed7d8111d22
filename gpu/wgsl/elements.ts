import { Kind } from '../number-types.js';
import { defineShader, type Shader, THREAD_WORDS } from '../runtime/shader.js';
import { u64 } from './u64.js';

/** The parameters open with the range of threads and a kernel's own arguments; a record for each view follows. */
export const ARGUMENT_WORDS = 8;
export const VIEW_WORDS = 8;

const elements = /* wgsl */ `
const SIGNED = ${Kind.signed}u;
const FLOAT = ${Kind.float}u;
const BOOL = ${Kind.bool}u;

// Axes lie in the parameters as (length, stride, where its index list is or 0), innermost first.
struct View { kind: u32, bits: u32, parts: u32, offset: u32, axes: u32, axes_end: u32 }

fn argument(index: u32) -> u32 { return parameters[${THREAD_WORDS} + index]; }

// The output is view 0, and the inputs follow.
fn view(index: u32) -> View {
  let at = ${ARGUMENT_WORDS} + index * ${VIEW_WORDS};
  return View(
    parameters[at], parameters[at + 1], parameters[at + 2], parameters[at + 3], parameters[at + 4], parameters[at + 5],
  );
}

// Where the first part of a view's nth element lies. Negative strides work because the sum wraps.
fn locate(v: View, n: u32) -> u32 {
  var rest = n;
  var place = v.offset;
  for (var axis = v.axes; axis < v.axes_end; axis += 3) {
    let outer = rest / parameters[axis];
    var index = rest - outer * parameters[axis];
    if (parameters[axis + 2] != 0) { index = parameters[parameters[axis + 2] + index]; }
    place += index * parameters[axis + 1];
    rest = outer;
  }
  return place * v.parts;
}

fn word_of(v: View, place: u32) -> u32 { return (place * (v.bits >> 3)) >> 2; }
fn shift_of(v: View, place: u32) -> u32 { return (place * v.bits) & 31; }
fn mask_of(v: View) -> u32 { return 0xffffffffu >> ((32 - v.bits) & 31); }

// Keeps as many low bits as the view's type has.
fn store(v: View, place: u32, bits: U64) {
  let word = word_of(v, place);
  if (v.bits < 32) {
    store_masked(word, mask_of(v) << shift_of(v, place), bits.x << shift_of(v, place));
  } else {
    atomicStore(&output[word], bits.x);
    if (v.bits == 64) { atomicStore(&output[word + 1], bits.y); }
  }
}

// An integer's true value: its low 64 bits, and the sign that tells Uint64 from Int64.
struct Integer { bits: U64, negative: bool }

fn to_integer(v: View, bits: U64) -> Integer {
  let negative = (v.kind == SIGNED) & (((select(bits.x, bits.y, v.bits == 64) >> ((v.bits - 1) & 31)) & 1) != 0);
  return Integer(select(bits, U64(bits.x | ~mask_of(v), 0xffffffff), negative & (v.bits < 64)), negative);
}

fn magnitude(a: Integer) -> U64 { return negate_if64(a.bits, a.negative); }

fn store_integer(v: View, place: u32, bits: U64) {
  store(v, place, select(bits, U64(u32(!is_zero64(bits)), 0), v.kind == BOOL));
}
`;

function loader(input: number): string {
  return /* wgsl */ `
fn load${input}(v: View, place: u32) -> U64 {
  let word = word_of(v, place);
  let high = input${input}[word + (v.bits >> 6)];
  return U64((input${input}[word] >> shift_of(v, place)) & mask_of(v), select(0, high, v.bits == 64));
}`;
}

/** A shader over views. Their types are data, so one pipeline serves every dtype and pair. */
export function defineKernel(inputs: number, body: string): Shader {
  const loaders = Array.from({ length: inputs }, (_, input) => loader(input));
  return defineShader(inputs, [u64, elements, ...loaders, body].join('\n'));
}
