// Int128: a signed integer in two 64-bit lanes, the low one first.
import { defineDtype } from '../../modern/index.js';

const join = (low: bigint, high: bigint): bigint => (high << 64n) | BigInt.asUintN(64, low);

export const Int128 = defineDtype({
  name: 'Int128',
  kind: 'signed',
  bits: 128,
  Lanes: BigInt64Array,
  read: (lanes, index) => join(lanes[2 * index], lanes[2 * index + 1]),
  write(lanes, index, value) {
    lanes[2 * index] = value;
    lanes[2 * index + 1] = value >> 64n;
  },
  file: {
    encode(file, offset, value) {
      file.setBigInt64(offset, value, true);
      file.setBigInt64(offset + 8, value >> 64n, true);
    },
    decode: (file, offset) => join(file.getBigInt64(offset, true), file.getBigInt64(offset + 8, true)),
  },
});
export type Int128 = typeof Int128;
