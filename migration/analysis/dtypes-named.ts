import type { Node } from 'oxc-parser';
import { descendants } from '../sources.js';

/** Each dtype's array and its type on the GPU. A complex dtype's array is that of its parts. */
const spellings: Readonly<Record<string, readonly string[]>> = {
  Double: ['Float64Array', 'f64', 'ComplexDouble', 'c128'],
  Float: ['Float32Array', 'f32', 'ComplexFloat', 'c64'],
  Int64: ['BigInt64Array', 'i64'],
  Uint64: ['BigUint64Array', 'u64'],
  Int32: ['Int32Array', 'i32'],
  Uint32: ['Uint32Array', 'u32'],
  Int16: ['Int16Array', 'i16'],
  Uint16: ['Uint16Array', 'u16'],
  // Not Uint8Array, which code of any dtype uses for bytes.
  Bool: ['bool'],
};

const dtypeSpelt = new Map(
  Object.entries(spellings).flatMap(([dtype, others]) => [dtype, ...others].map((word) => [word, dtype])),
);

/** The dtypes that the code spells out, by record, id, array or GPU type. A complex one counts as its parts. */
export function dtypesNamedIn(root: Node, except: readonly Node[] = []): string[] {
  const words = descendants(root)
    .filter((node) => !except.includes(node))
    .map((node) =>
      node.type === 'Identifier' ? node.name : node.type === 'Literal' ? String(node.value) : '',
    );
  return [...new Set(words.flatMap((word) => dtypeSpelt.get(word) ?? []))];
}
