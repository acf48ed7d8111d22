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

const unary =
  (opcode: number) =>
  (value: Code): Code => [value, simd(opcode)];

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

/** `while (local < end) body` */
export const whileBelow = (local: number, end: number, ...body: Code[]): Code => [
  [get(local), get(end), 0x49, 0x04, 0x40],
  repeatBelow(local, end, body),
  0x0b,
];

/** The instructions for lanes of 1, 2, 4 and 8 bytes follow each other. */
const byWidth = (first: number, bytes: number): number => first + Math.log2(bytes);

export const v128 = {
  load: loader(0x00),
  /** Fills the vector with copies of so many bytes. */
  loadSplat: (bytes: number, address: Code, offset = 0): Code =>
    loader(bytes === VECTOR_BYTES ? 0x00 : byWidth(0x07, bytes))(address, offset),
  loadLane: (bytes: number, address: Code, vector: Code, lane: number): Code => [
    [address, vector],
    [simd(byWidth(0x54, bytes)), 0, 0, lane],
  ],
  store: (address: Code, offset: number, value: Code): Code => [address, value, simd(0x0b), 0, whole(offset)],
  /** Stores the vector's first so many bytes. */
  storeLow: (bytes: number, address: Code, offset: number, value: Code): Code =>
    bytes === VECTOR_BYTES
      ? v128.store(address, offset, value)
      : [address, value, simd(byWidth(0x58, bytes)), 0, whole(offset), 0],
  const: (lanes: ArrayBufferView): Code => [simd(0x0c), ...new Uint8Array(lanes.buffer)],
  and: operator(0x4e),
  xor: operator(0x51),
  swapHalves: (local: number): Code => [
    [get(local), get(local), simd(0x0d)],
    Array.from({ length: VECTOR_BYTES }, (_, byte) => byte ^ 8),
  ],
  /** Two copies of one half of the vector. */
  spreadHalf: (local: number, half: 0 | 1): Code => [
    [get(local), get(local), simd(0x0d)],
    Array.from({ length: VECTOR_BYTES }, (_, byte) => 8 * half + (byte % 8)),
  ],
  splat32: (value: Code): Code => [value, simd(0x11)],
};

/** Each reads and writes the low lanes. A float saturates in an integer, and NaN gives 0. */
export const convert = {
  f64ToF32: unary(0x5e),
  f32ToF64: unary(0x5f),
  i16ToI32: unary(0xa7),
  u16ToI32: unary(0xa9),
  i32ToI64: unary(0xc7),
  u32ToI64: unary(0xc9),
  f32ToI32: unary(0xf8),
  f32ToU32: unary(0xf9),
  i32ToF32: unary(0xfa),
  u32ToF32: unary(0xfb),
  f64ToI32: unary(0xfc),
  f64ToU32: unary(0xfd),
  i32ToF64: unary(0xfe),
  u32ToF64: unary(0xff),
};

export const i16x8 = { add: operator(0x8e), sub: operator(0x91), mul: operator(0x95) };
export const i32x4 = { add: operator(0xae), sub: operator(0xb1), mul: operator(0xb5) };
export const i64x2 = { add: operator(0xce), sub: operator(0xd1), mul: operator(0xd5) };
export const f32x4 = { add: operator(0xe4), sub: operator(0xe5), mul: operator(0xe6), div: operator(0xe7) };
export const f64x2 = { add: operator(0xf0), sub: operator(0xf1), mul: operator(0xf2), div: operator(0xf3) };
