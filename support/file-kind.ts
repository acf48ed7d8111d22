// What a file is, going by its first bytes, so that a reader can say what it was given.

/** How many bytes `kindOfFile` looks at. */
export const OPENING_BYTES = 64;

/** Cytnx opens each file with a u32. */
const cytnxKinds = new Map([
  [555, 'a Cytnx UniTensor (.cytnx). Load it as a UniTensor'],
  [556, 'a Cytnx UniTensor (.cytnx). Load it as a UniTensor'],
  [666, 'a Cytnx Bond (.cybd)'],
  [777, 'a Cytnx Symmetry (.cysym)'],
  [888, 'a Cytnx Tensor (.cytn). Use Tensor.Load'],
  [889, "a Cytnx Tensor (.cytn) in the format of 2026. Use the modern design's Tensor.Load"],
  [999, 'a Cytnx Storage (.cyst). Use Storage.Load'],
]);

const EXPORT = 'Save the array with numpy.save';
const PICKLE = `a Python pickle, which is never opened. ${EXPORT}`;
const UNPACK = 'Unpack it first';

/** Patterns over the bytes written in hexadecimal, and then over the bytes read as Latin-1. The first match counts. */
const byHex: readonly (readonly [RegExp, string])[] = [
  [/^934e554d5059/, "a NumPy array (.npy). Use the modern design's Tensor.Load"],
  [/^504b(0304|0506)/, "a zip archive. If it is NumPy's .npz, use the modern design's Tensor.Load"],
  [/^894844460d0a1a0a/, `an HDF5 file. ${EXPORT}`],
  [/^4344460[125]/, `a NetCDF file. ${EXPORT}`],
  [/^1f8b08/, `a gzip file. ${UNPACK}`],
  [/^fd377a585a00/, `an xz file. ${UNPACK}`],
  [/^28b52ffd/, `a Zstandard file. ${UNPACK}`],
  [/^425a683\d314159/, `a bzip2 file. ${UNPACK}`],
  [/^377abcaf271c/, `a 7z archive. ${UNPACK}`],
  [/^800[2-5](?!0000)/, PICKLE],
  [/^.{8}000000007b22/, `a safetensors file. ${EXPORT}`],
  [/^89504e47/, 'a PNG image'],
  [/^ffd8ff/, 'a JPEG image'],
  [/^(fffe|feff)(..00|00..){2}/, 'UTF-16 text'],
];
const byText: readonly (readonly [RegExp, string])[] = [
  [/^MATLAB \d/, `a MATLAB file (.mat). ${EXPORT}`],
  [/^(PAR1|ARROW1)/, `a Parquet or Arrow table. ${EXPORT}`],
  [/^(c(numpy|copy_reg)[\w.]*|\([dl]p\d)\n/, PICKLE],
  [/^%PDF-/, 'a PDF document'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer, which is text. Run `git lfs pull`'],
  [/^\s*<(!doctype html|html)/i, 'an HTML page, which is text'],
  [/^\s*(\{\s*"|\[\s*[-\d["{])[\s -~]*$/, 'JSON text'],
];

function isText(opening: Uint8Array): boolean {
  // As a stream, since the last character may be cut.
  return !/[^\P{Cc}\s]|\ufffd/u.test(new TextDecoder().decode(opening, { stream: true }));
}

/** Words that follow "it is", with advice where there is any, and no full stop. Undefined for an unknown kind. */
export function kindOfFile(bytes: Uint8Array): string | undefined {
  if (bytes.length === 0) return 'empty';
  const opening = bytes.subarray(0, OPENING_BYTES);
  const hex = Array.from(opening, (byte) => byte.toString(16).padStart(2, '0')).join('');
  const text = String.fromCharCode(...opening);
  const mark = opening.length < 4 ? 0 : new DataView(opening.buffer, opening.byteOffset).getUint32(0, true);
  return (
    cytnxKinds.get(mark) ??
    byHex.find(([pattern]) => pattern.test(hex))?.[1] ??
    byText.find(([pattern]) => pattern.test(text))?.[1] ??
    (opening.length >= 2 && isText(opening) ? 'text' : undefined)
  );
}
