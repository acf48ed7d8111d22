// Host-side values and what JavaScript makes of them, for the shaders to be compared with.
import { GpuBuffer, type NumberType, type View } from '../../gpu/index.js';

export const arrays = {
  c128: Float64Array,
  c64: Float32Array,
  f64: Float64Array,
  f32: Float32Array,
  i64: BigInt64Array,
  u64: BigUint64Array,
  i32: Int32Array,
  u32: Uint32Array,
  i16: Int16Array,
  u16: Uint16Array,
  bool: Uint8Array,
};

export type Part = number | bigint;

export const types = Object.keys(arrays) as NumberType[];
export const integerTypes = types.filter((type) => !/^[cf]/.test(type));
export const partsOf = (type: NumberType) => (type.startsWith('c') ? 2 : 1);

/** Complex values are given as interleaved parts. */
export function upload(
  type: NumberType,
  parts: readonly Part[],
  shape = [parts.length / partsOf(type)],
): View {
  const data = new arrays[type](parts.length);
  const convert = type === 'i64' || type === 'u64' ? BigInt : Number;
  parts.forEach((part, index) => {
    data[index] = convert(part);
  });
  const buffer = new GpuBuffer(data.byteLength);
  buffer.write(data);
  return { buffer, type, shape };
}

export function blank(type: NumberType, ...shape: number[]): View {
  const size = shape.reduce((a, b) => a * b, 1);
  return { buffer: new GpuBuffer(size * partsOf(type) * arrays[type].BYTES_PER_ELEMENT), type, shape };
}

/** The whole buffer, in memory order. */
export function download({ buffer, type }: View): Part[] {
  return [...new arrays[type](buffer.read().buffer)];
}

export function wrap(type: NumberType, value: bigint): Part {
  if (type === 'bool') return Number(value !== 0n);
  const wrapped = (type[0] === 'i' ? BigInt.asIntN : BigInt.asUintN)(Number(type.slice(1)), value);
  return type.endsWith('64') ? wrapped : Number(wrapped);
}

/** Number(value) would round twice on the way to a float. */
function nearestFloat(value: bigint): number {
  const size = value < 0n ? -value : value;
  if (size < 2n ** 53n) return Math.fround(Number(value));
  const odd = (size >> 12n) | BigInt(size % 4096n !== 0n);
  return Math.fround(Number(odd) * 4096) * (value < 0n ? -1 : 1);
}

export function cast(value: Part, from: NumberType, to: NumberType): Part {
  if (arrays[to] === Float64Array) return Number(value);
  if (arrays[to] === Float32Array)
    return typeof value === 'bigint' ? nearestFloat(value) : Math.fround(value);
  if (to === 'bool') return Number(Number(value) !== 0);
  if (integerTypes.includes(from)) return wrap(to, BigInt(value));
  if (Number.isNaN(value)) return wrap(to, 0n);
  const top = 2n ** BigInt(Number(to.slice(1)) - Number(to[0] === 'i'));
  const bottom = to[0] === 'i' ? -top : 0n;
  return wrap(to, value >= top ? top - 1n : value <= bottom ? bottom : BigInt(Math.trunc(Number(value))));
}

/** The first few places at which two lists differ, described with their operands. NaN equals NaN; -0 is not 0. */
export function mismatches(
  actual: readonly Part[],
  expected: readonly Part[],
  ...operands: readonly Part[][]
) {
  const found = actual.length === expected.length ? [] : [`${actual.length} values for ${expected.length}`];
  for (let index = 0; index < expected.length && found.length < 3; index++) {
    if (Object.is(actual[index], expected[index])) continue;
    found.push(`(${operands.map((list) => list[index])}) gave ${actual[index]}, not ${expected[index]}`);
  }
  return found;
}
