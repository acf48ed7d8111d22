// BFloat16: the upper half of a Float, with its range and 8 bits of precision.
import { defineDtype } from '../../modern/index.js';

const LARGEST = (2 - 2 ** -7) * 2 ** 127;
const scratch = new DataView(new ArrayBuffer(8));

/** To nearest, ties to even, straight from the double: going through a Float would round twice. */
function round(value: number): number {
  if (!Number.isFinite(value)) return value;
  scratch.setFloat64(0, value);
  const exponent = ((scratch.getUint16(0) >> 4) & 0x7ff) - 1023;
  // The sum has no bits to spare below a BFloat16's last place, so the addition does the rounding.
  const shift = 2 ** (Math.min(Math.max(exponent, -126), 128) - 7 + 52);
  const size = Math.abs(value) + shift - shift;
  return Math.sign(value) * (size > LARGEST ? Infinity : size);
}

function toBits(value: number): number {
  scratch.setFloat32(0, value);
  return scratch.getUint16(0);
}

function fromBits(bits: number): number {
  scratch.setUint32(0, bits << 16);
  return scratch.getFloat32(0);
}

export const BFloat16 = defineDtype({
  name: 'BFloat16',
  kind: 'float',
  bits: 16,
  Lanes: Uint16Array,
  round,
  read: (lanes, index) => fromBits(lanes[index]),
  write(lanes, index, value) {
    lanes[index] = toBits(value);
  },
  file: {
    encode: (file, offset, value) => file.setUint16(offset, toBits(value), true),
    decode: (file, offset) => fromBits(file.getUint16(offset, true)),
  },
});
export type BFloat16 = typeof BFloat16;
