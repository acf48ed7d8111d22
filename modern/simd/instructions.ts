// The WebAssembly instructions that the kernels use, as functions from operands to bytes. Names and opcodes
// are those of the WebAssembly Core Specification 2.0, section 5.4.

/** Bytes, nested as the expressions that made them. */
export type Code = number | readonly Code[];
export type Operator = (left: Code, right: Code) => Code;

export const VECTOR_BYTES = 16;

/** LEB128. A signed number needs its last byte's top bit clear, and then suits an unsigned place too. */
export const whole = (value: number): Code =>
  value < 64 ? value : [(value & 127) | 128, whole(value >>> 7)];

const simd = (opcode: number): Code => [0xfd, whole(opcode)];
const operator =
  (opcode: number): Operator =>
  (left, right) => [left, right, simd(opcode)];
/** The 0 promises no alignment. */
const loader =
  (opcode: number) =>
  (address: Code, offset = 0): Code => [address, simd(opcode), 0, whole(offset)];

export const get = (local: number): Code => [0x20, local];
export const set = (local: number, value: Code): Code => [value, 0x21, local];
export const sum = (left: Code, right: Code): Code => [left, right, 0x6a];
/** `local += bytes`, which may not be negative. */
export const advance = (local: number, bytes: number): Code =>
  set(local, sum(get(local), [0x41, whole(bytes)]));

/** `do body; while (local < end)` */
export const repeatBelow = (local: number, end: number, ...body: Code[]): Code => [
  [0x03, 0x40],
  body,
  [get(local), get(end), 0x49],
  [0x0d, 0, 0x0b],
];

export const v128 = {
  load: loader(0x00),
  load32Splat: loader(0x09),
  load64Splat: loader(0x0a),
  store: (address: Code, offset: number, value: Code): Code => [address, value, simd(0x0b), 0, whole(offset)],
  const: (lanes: ArrayBufferView): Code => [simd(0x0c), ...new Uint8Array(lanes.buffer)],
  and: operator(0x4e),
  xor: operator(0x51),
  swapHalves: (local: number): Code => [
    [get(local), get(local), simd(0x0d)],
    Array.from({ length: VECTOR_BYTES }, (_, byte) => byte ^ 8),
  ],
  splat32: (value: Code): Code => [value, simd(0x11)],
  /** Rounds two doubles to the nearest floats, and keeps them as doubles. */
  fround: (value: Code): Code => [value, simd(0x5e), simd(0x5f)],
};

export const i16x8 = { add: operator(0x8e), sub: operator(0x91), mul: operator(0x95) };
export const i32x4 = { add: operator(0xae), sub: operator(0xb1), mul: operator(0xb5) };
export const i64x2 = { add: operator(0xce), sub: operator(0xd1), mul: operator(0xd5) };
export const f32x4 = { add: operator(0xe4), sub: operator(0xe5), mul: operator(0xe6), div: operator(0xe7) };
export const f64x2 = { add: operator(0xf0), sub: operator(0xf1), mul: operator(0xf2), div: operator(0xf3) };
