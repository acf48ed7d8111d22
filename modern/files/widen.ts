// NumPy's dtypes that are narrower than any of ours. Each loads as the smallest dtype that holds all its values.
import { Float, Int16, Uint16 } from '../dtype/builtin.js';
import type { Dtype } from '../dtype/dtype.js';
import type { OpenFile } from './file-access.js';

export interface NarrowType {
  /** NumPy's. */
  readonly name: string;
  readonly bytes: number;
  readonly dtype: Dtype;
  /** Writes the element at `index` of `from` to the same index of `to`. */
  widen(from: DataView, to: DataView, index: number, littleEndian: boolean): void;
}

function halfValue(bits: number): number {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, bits & 1023];
  if (exponent === 31) return fraction === 0 ? sign * Infinity : Number.NaN;
  // Counted in the smallest subnormal, which is 2^-24.
  return (sign * (exponent === 0 ? fraction : (1024 + fraction) * (1 << (exponent - 1)))) / 0x1000000;
}

/** By their codes in a .npy header. */
export const narrowTypes: ReadonlyMap<string, NarrowType> = new Map<string, NarrowType>([
  [
    'i1',
    {
      name: 'int8',
      bytes: 1,
      dtype: Int16,
      widen: (from, to, index) => to.setInt16(2 * index, from.getInt8(index), true),
    },
  ],
  [
    'u1',
    {
      name: 'uint8',
      bytes: 1,
      dtype: Uint16,
      widen: (from, to, index) => to.setUint16(2 * index, from.getUint8(index), true),
    },
  ],
  [
    'f2',
    {
      name: 'float16',
      bytes: 2,
      dtype: Float,
      widen: (from, to, index, littleEndian) =>
        to.setFloat32(4 * index, halfValue(from.getUint16(2 * index, littleEndian)), true),
    },
  ],
]);

const CHUNK_ELEMENTS = 2 ** 16;

/** The elements that fill `file` from `start` on, seen as a file of wide little-endian ones. */
export function widened(file: OpenFile, start: number, narrow: NarrowType, bigEndian: boolean): OpenFile {
  const { bytes, dtype, widen } = narrow;
  return {
    name: file.name,
    size: ((file.size - start) / bytes) * dtype.bytes,
    readInto(target, position) {
      const total = target.length / dtype.bytes;
      for (let done = 0; done < total; done += CHUNK_ELEMENTS) {
        const count = Math.min(CHUNK_ELEMENTS, total - done);
        const chunk = new Uint8Array(count * bytes);
        file.readInto(chunk, start + (position / dtype.bytes + done) * bytes);
        const from = new DataView(chunk.buffer);
        const to = new DataView(target.buffer, target.byteOffset + done * dtype.bytes);
        for (let index = 0; index < count; index++) widen(from, to, index, !bigEndian);
      }
    },
  };
}
