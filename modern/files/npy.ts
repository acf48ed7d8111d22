// NumPy's .npy: a mark, a version, a Python dictionary that describes the array, and the elements.
import { checkOptions } from '../../support/arguments.js';
import { refusal } from '../core/call.js';
import { checkShape } from '../core/checks.js';
import { show } from '../core/show.js';
import { builtinDtypes, isBuiltin } from '../dtype/builtin.js';
import type { Dtype, Kind } from '../dtype/dtype.js';
import { permute } from '../functions/views.js';
import type { TensorBase } from '../tensor/tensor-base.js';
import { encodeParts, swapBytes } from './element-bytes.js';
import type { OpenFile } from './file-access.js';
import { Cursor, finalElements, type TensorContents } from './headers.js';
import { narrowTypes, widened } from './widen.js';

export interface NpyOptions {
  /** Little by default. */
  readonly byteOrder?: 'little' | 'big';
  /** The first axis runs fastest. False by default. */
  readonly fortranOrder?: boolean;
}

const MARK = Uint8Array.from('\x93NUMPY', (character) => character.charCodeAt(0));
const LONGEST_HEADER = 2 ** 16;
/** The elements start no later than this. */
export const LONGEST_OPENING = MARK.length + 6 + LONGEST_HEADER;
const ALIGNMENT = 64;
const LETTERS: Record<Kind, string> = { bool: 'b', unsigned: 'u', signed: 'i', float: 'f', complex: 'c' };
const OTHER_KINDS = new Map(
  Object.entries({
    O: 'pickled objects',
    U: 'strings',
    S: 'byte strings',
    V: 'raw bytes',
    M: 'dates',
    m: 'durations',
    f: 'long doubles',
    c: 'complex long doubles',
  }),
);

const codeOf = ({ kind, bytes }: Dtype): string => `${LETTERS[kind]}${bytes}`;
const reversedAxes = (shape: readonly number[]): number[] => shape.map((_, axis) => shape.length - 1 - axis);

export function isNpy(file: OpenFile): boolean {
  return file.size >= MARK.length && new Cursor(file).bytes(MARK.length).every((byte, i) => byte === MARK[i]);
}

function readDictionary(cursor: Cursor): string {
  const { name } = cursor.file;
  const [major, minor] = cursor.bytes(MARK.length + 2).subarray(MARK.length);
  if (major < 1 || major > 3 || minor !== 0)
    throw refusal(`${name} has the unknown .npy version ${major}.${minor}.`);
  const length = major === 1 ? new Uint16Array(cursor.bytes(2).buffer)[0] : cursor.u32();
  if (length > LONGEST_HEADER)
    throw refusal(`${name} has a header of ${length} bytes, past the limit of ${LONGEST_HEADER}.`);
  return new TextDecoder().decode(cursor.bytes(length)).trim().replace(/\s+/g, ' ').replaceAll('"', "'");
}

/** The header is matched, never evaluated. */
function parseDictionary(text: string, name: string): { descr: string; fortran: boolean; shape: number[] } {
  if (/'descr' ?: ?\[/.test(text)) throw refusal(`${name} holds records, which no dtype stands for.`);
  const fields = new Map<string, string>();
  const rest = text.replace(
    /'(\w{1,20})' ?: ?('[^']{0,40}'|True|False|\([^()]{0,2000}\)) ?(?:,|(?=\}))/g,
    (_, key: string, value: string) => {
      fields.set(key, value);
      return '';
    },
  );
  const [descr = '', order = '', shape = ''] = ['descr', 'fortran_order', 'shape'].map((key) =>
    fields.get(key),
  );
  // Python 2 wrote an L after each length.
  const isShape = /^\( ?((\d+L? ?, ?)+(\d+L? ?)?)?\)$/.test(shape);
  if (
    !/^\{ *\}$/.test(rest) ||
    fields.size !== 3 ||
    !descr.startsWith("'") ||
    !/^(True|False)$/.test(order) ||
    !isShape
  ) {
    throw refusal(`${name} has a damaged .npy header: ${show(text.slice(0, 200))}.`);
  }
  return {
    descr: descr.slice(1, -1),
    fortran: order === 'True',
    shape: (shape.match(/\d+/g) ?? ['1']).map(Number),
  };
}

/** An array of no axes gets the shape [1], and one in Fortran order becomes a permuted tensor. */
export function npyContents(file: OpenFile): TensorContents {
  const cursor = new Cursor(file);
  const { descr, fortran, shape } = parseDictionary(readDictionary(cursor), file.name);
  const code = descr.replace(/^[<>|=]/, '');
  const narrow = narrowTypes.get(code);
  const dtype = narrow?.dtype ?? builtinDtypes.find((candidate) => codeOf(candidate) === code);
  if (!dtype) {
    const kind = OTHER_KINDS.get(code[0]);
    const codes = [...builtinDtypes.map(codeOf), ...narrowTypes.keys()];
    throw refusal(
      `${file.name} holds NumPy's ${show(descr)}${kind ? ` (${kind})` : ''}. Convert it to one of ${codes.join(', ')}.`,
    );
  }
  const contents = {
    ...finalElements(cursor, dtype, checkShape(shape), narrow),
    shape,
    mapper: fortran ? reversedAxes(shape) : undefined,
  };
  const bigEndian = descr.startsWith('>');
  if (!narrow) return { ...contents, bigEndian };
  return { ...contents, file: widened(file, contents.position, narrow, bigEndian), position: 0 };
}

export function npyFile(tensor: TensorBase, options: NpyOptions = {}): Uint8Array[] {
  // Where both are given, no other key can be a slip for one, and callers pass such records whole.
  if (options?.byteOrder === undefined || options.fortranOrder === undefined)
    checkOptions(options, ['byteOrder', 'fortranOrder'], refusal);
  const { byteOrder = 'little', fortranOrder = false } = options;
  if (typeof fortranOrder !== 'boolean')
    throw refusal(`fortranOrder is true or false, not ${show(fortranOrder)}.`);
  const { dtype, layout } = tensor;
  if (!isBuiltin(dtype))
    throw refusal(`.npy has no form for ${dtype.name}. Cast it first, or save it as .cytn.`);
  if (byteOrder !== 'little' && byteOrder !== 'big')
    throw refusal(`the byteOrder is 'little' or 'big', not ${show(byteOrder)}.`);
  const descr = (dtype.bytes === 1 ? '|' : byteOrder === 'big' ? '>' : '<') + codeOf(dtype);
  const shape = layout.shape.join(', ') + (layout.shape.length === 1 ? ',' : '');
  const dictionary = `{'descr': '${descr}', 'fortran_order': ${fortranOrder ? 'True' : 'False'}, 'shape': (${shape}), }`;
  const before = MARK.length + 4;
  const length = Math.ceil((before + dictionary.length + 1) / ALIGNMENT) * ALIGNMENT - before;
  const elements = encodeParts(fortranOrder ? permute(tensor, reversedAxes(layout.shape)) : tensor);
  return [
    Uint8Array.of(...MARK, 1, 0, length % 256, length >> 8),
    new TextEncoder().encode(`${dictionary.padEnd(length - 1)}\n`),
    // The elements may be the tensor's own memory.
    ...elements.map((part) => (byteOrder === 'big' ? swapBytes(part.slice(), dtype) : part)),
  ];
}
