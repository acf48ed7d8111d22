// NumPy's files, written here from the format's description. The elements' bytes are those that parity judges.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync, zipSync } from 'fflate';
import { type Dtype, Float, Int16, npzNames, TypedTensor, Uint16 } from '../../../../modern/node.js';
import { scratchFolder } from '../../../../support/scratch.js';
import { sameList, upTo } from '../../../reference/variables.js';
import { insist, insistOnRefusal } from '../ways.js';
import { type Check, callLoosely, insistOnValues, type Specimen } from './specimen.js';

const mostAxes = 64;
const letters = { bool: 'b', unsigned: 'u', signed: 'i', float: 'f', complex: 'c' };

function dictionaryOf(descr: string, fortran: boolean, shape: readonly number[]): string {
  const tuple = shape.length === 1 ? `${shape[0]},` : shape.join(', ');
  return `{'descr': '${descr}', 'fortran_order': ${fortran ? 'True' : 'False'}, 'shape': (${tuple}), }`;
}

function npy(dictionary: string, elements: Uint8Array, [major, minor] = [1, 0]): Buffer {
  const opening = Buffer.alloc(major < 2 ? 10 : 12);
  let text = dictionary;
  while ((opening.length + text.length + 1) % 64 !== 0) text += ' ';
  opening.set([0x93, ...Buffer.from('NUMPY'), major, minor]);
  opening.writeUInt16LE(text.length + 1, 8);
  return Buffer.concat([opening, Buffer.from(`${text}\n`), elements]);
}

function swapped(bytes: Uint8Array, width: number): Uint8Array {
  const copy = Buffer.from(bytes);
  return width === 8 ? copy.swap64() : width === 4 ? copy.swap32() : width === 2 ? copy.swap16() : copy;
}

function partsOf(tensor: TypedTensor, isBig = false, fortran = false): [string, Uint8Array] {
  const { kind, bytes, bits } = tensor.dtype;
  const descr = `${bytes === 1 ? '|' : isBig ? '>' : '<'}${letters[kind]}${bytes}`;
  const elements = (fortran ? tensor.transpose() : tensor).saveRaw();
  return [dictionaryOf(descr, fortran, tensor.shape), isBig ? swapped(elements, bits / 8) : elements];
}

const insistOnLoaded = (what: string, { tensor, values }: Specimen, file: Uint8Array | string): void =>
  insistOnValues(what, TypedTensor.load(tensor.dtype, file), tensor.shape, values);

export const npyFiles: Check = ({ tensor: given, values, pick }) => {
  // Further axes bring the header to every length.
  const withAxes = (rank: number): TypedTensor =>
    given.reshape([...given.shape, ...upTo(rank - given.rank).map(() => 1)]);
  insistOnRefusal('a rank past the limit', () => withAxes(mostAxes + 1));
  const tensor = pick([
    given,
    withAxes(mostAxes),
    ...[0, 1].map(() => withAxes(Math.max(given.rank, pick(upTo(mostAxes))))),
  ]);
  const specimen = { tensor, values, pick };
  const [byteOrder, fortranOrder] = [
    pick(['little', 'big', undefined] as const),
    pick([true, false, undefined]),
  ];
  const [dictionary, elements] = partsOf(tensor, byteOrder === 'big', fortranOrder);
  const written = tensor.toNpy({ byteOrder, fortranOrder });
  insist(npy(dictionary, elements).equals(written), 'toNpy() gives the wrong bytes');
  insistOnLoaded('a .npy file', specimen, npy(dictionary, elements, [pick([1, 2, 3]), 0]));
  if (tensor.size === 1) {
    const axisless = npy(dictionary.replace(/\(.*\)/, '()'), elements);
    insistOnValues('a .npy file of no axes', TypedTensor.load(tensor.dtype, axisless), [1], values);
  }

  const reworded = (from: string | RegExp, to: string): Buffer => npy(dictionary.replace(from, to), elements);
  const damaged = [
    ...[
      [0, 0],
      [4, 0],
      [1, 1],
    ].map(([major, minor]) => npy(dictionary, elements, [major, minor])),
    npy(dictionary, elements).with(pick(upTo(6)), 0),
    npy(dictionary, elements.subarray(1)),
    npy(dictionary, Buffer.concat([elements, Buffer.of(0)])),
    reworded('}', "'more': True, }"),
    reworded('}', '} and more'),
    reworded(/True|False/, "'maybe'"),
    reworded('(', '(-'),
    reworded(/[a-z]\d+'/, "O8'"),
  ];
  const place = pick(upTo(damaged.length));
  insistOnRefusal(`damaged .npy file ${place}`, () => TypedTensor.load(tensor.dtype, damaged[place]));
  const options = pick([
    { byteOrder: 'middle' },
    { fortranOrder: 1 },
    { byteOrder: 'big', fortran: true },
    { byteorder: 'big', fortranOrder: true },
  ]);
  insistOnRefusal(`toNpy(${JSON.stringify(options)})`, () => callLoosely(tensor, 'toNpy', options));
};

function half(bits: number): number {
  const [exponent, fraction] = [Math.floor(bits / 1024) % 32, (bits % 1024) / 1024];
  const special = fraction === 0 ? Infinity : Number.NaN;
  const size =
    exponent === 31 ? special : exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15);
  return bits < 2 ** 15 ? size : -size;
}

/** The tensor's bytes, taken for an array of a type that is narrower than any dtype. */
export const narrowNpyFiles: Check = ({ tensor, pick }) => {
  const bytes = Buffer.from(tensor.saveRaw());
  const [descr, dtype, width, read] = pick<[string, Dtype, number, (at: number) => number]>([
    ['|i1', Int16, 1, (at) => bytes.readInt8(at)],
    ['|u1', Uint16, 1, (at) => bytes[at]],
    ['<f2', Float, 2, (at) => half(bytes.readUInt16LE(at))],
    ['>f2', Float, 2, (at) => half(bytes.readUInt16BE(at))],
  ]);
  const count = Math.floor(Math.min(bytes.length / width, 150_001));
  if (count === 0) return;
  const file = npy(dictionaryOf(descr, false, [count]), bytes.subarray(0, count * width));
  const values = upTo(count).map((index) => read(index * width));
  insistOnValues(`a .npy file of ${descr}`, TypedTensor.load(dtype, file), [count], values);
};

export const npzFiles: Check = (specimen) => {
  const { tensor, values, pick } = specimen;
  const { dtype, shape } = tensor;
  const [file, other] = [npy(...partsOf(tensor)), npy(...partsOf(TypedTensor.zeros(dtype, [1])))];
  const level = pick([0, 1] as const);
  const names = pick([
    ['mine', 'other'],
    ['other', 'mine'],
  ]);
  const arrays = names.map((name) => [`${name}.npy`, name === 'mine' ? file : other]);
  const archive = zipSync(
    { ...Object.fromEntries(arrays), 'notes.txt': other, '__MACOSX/mine.npy': other },
    { level },
  );
  insist(npzNames(archive).join() === names.join(), 'npzNames() gives the wrong names');
  insistOnValues(
    'an array of a .npz file',
    TypedTensor.load(dtype, archive, pick(['mine', 'mine.npy'])),
    shape,
    values,
  );
  insistOnLoaded('a .npz file', specimen, zipSync({ 'only.npy': file }, { level }));

  const stored = Buffer.from(zipSync({ 'only.npy': file }, { level: 0 }));
  const last = stored.indexOf(file) + file.length - 1;
  const [what, attempt] = pick<[string, () => unknown]>([
    ['no name for one of two arrays', () => TypedTensor.load(dtype, archive)],
    ['an unknown name', () => TypedTensor.load(dtype, archive, 'notes')],
    ['a name for a .npy file', () => TypedTensor.load(dtype, file, 'mine')],
    ['a changed byte', () => TypedTensor.load(dtype, stored.with(last, stored[last] ^ 1))],
    ['half an archive', () => TypedTensor.load(dtype, stored.subarray(0, last))],
    ['an archive of no arrays', () => npzNames(zipSync({ 'notes.txt': file }))],
    ['the names of a .npy file', () => npzNames(file)],
  ]);
  insistOnRefusal(what, attempt);
};

let longArchive: Uint8Array | undefined;
/** More bytes than one piece of a deflated stream can give, so that the header is read before the rest. */
const longCount = 2_200_000;

export const longNpzFiles: Check = () => {
  const elements = new Int16Array(longCount).fill(7, -1);
  const file = (): Buffer => npy(dictionaryOf('<i2', false, [longCount]), new Uint8Array(elements.buffer));
  longArchive ??= zipSync({
    'first.npy': npy(...partsOf(TypedTensor.zeros(Float, [1]))),
    'long.npy': file(),
  });
  const loaded = TypedTensor.load(Int16, longArchive, 'long');
  insist(
    Buffer.compare(loaded.saveRaw(), new Uint8Array(elements.buffer)) === 0,
    'a long .npz file is wrong',
  );
};

let folder: string | undefined;

/** The ending of a path chooses the format. */
export const filesByPath: Check = (specimen) => {
  const { tensor, pick } = specimen;
  folder ??= scratchFolder();
  const ending = pick(['cytn', 'npy', 'npz']);
  const path = join(folder, `tensor.${ending}`);
  tensor.save(path);
  const saved = ending === 'npz' ? unzipSync(readFileSync(path))['arr_0.npy'] : readFileSync(path);
  const right = ending === 'cytn' ? tensor.save() : npy(...partsOf(tensor));
  insist(Buffer.compare(saved, right) === 0, `save() writes the wrong .${ending} file`);
  insistOnLoaded(`a .${ending} file by its path`, specimen, path);
  insist(
    sameList(TypedTensor.loadRaw(tensor.dtype, tensor.saveRaw()).shape, [tensor.size]),
    'loadRaw() left some out',
  );
};
