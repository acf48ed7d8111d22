// NumPy's .npz: a zip archive of .npy files.
import type { FileSource } from '../../api/index.js';
import { messageOf } from '../../support/message-of.js';
import { call, refusal } from '../core/call.js';
import { show } from '../core/show.js';
import type { TensorBase } from '../tensor/tensor-base.js';
import { fileOfBytes, joined, type OpenFile, readSource } from './file-access.js';
import { openingOf, type TensorContents, wrongKind } from './headers.js';
import { isNpy, LONGEST_OPENING, npyContents, npyFile } from './npy.js';

export interface ZipMember {
  readonly name: string;
  /** As the archive declares it. No more than this is ever unpacked. */
  readonly size: number;
  /** Unpacks little more than the first `count` bytes. It gives none where `unpack` is about as cheap. */
  opening(count: number): Uint8Array;
  /** Throws unless the bytes match their checksum. */
  unpack(): Uint8Array;
}

export interface ZipFormat {
  members(archive: Uint8Array): ZipMember[];
  pack(name: string, bytes: Uint8Array): Uint8Array;
}

/** An archive and its array are each held in one Uint8Array, which in Node 20 can be no longer. */
const MOST_BYTES = 2 ** 32 - 1;
const ENDING = '.npy';

let zipFormat: ZipFormat | undefined;

/** The entry points set it, so that the core imports no package and loads in a page as it is. */
export function setZipFormat(format: ZipFormat): void {
  zipFormat = format;
}

function zip(): ZipFormat {
  if (zipFormat) return zipFormat;
  throw refusal(
    "a .npz archive needs the zip library. Import 'tensorshift/modern' in Node or through a bundler.",
  );
}

function checkLength(name: string, size: number): void {
  if (size > MOST_BYTES)
    throw refusal(`${name} has ${size} bytes, past the limit of ${MOST_BYTES} for .npz. Use .npy instead.`);
}

function unzipping<Result>(name: string, work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    throw refusal(`${name} cannot be unpacked: ${messageOf(cause)}.`, { cause });
  }
}

export function isZip(file: OpenFile): boolean {
  return ['80,75,3,4', '80,75,5,6'].includes(openingOf(file, 4).join());
}

/** By the names that NumPy gives them. */
function arraysIn(file: OpenFile): Map<string, ZipMember> {
  const format = zip();
  checkLength(file.name, file.size);
  const archive = file.bytes ?? openingOf(file, file.size);
  const members = unzipping(file.name, () => format.members(archive));
  const arrays = members.filter(({ name }) => name.endsWith(ENDING) && !name.startsWith('__MACOSX/'));
  if (arrays.length === 0 && members.length > 0) {
    throw refusal(
      members.some(({ name }) => name.endsWith('/data.pkl'))
        ? `${file.name} is a PyTorch checkpoint, a zip archive with a pickle. Save the array with numpy.save.`
        : `${file.name} is a zip archive with no .npy file. It holds ${show(members.map(({ name }) => name))}.`,
    );
  }
  return new Map(arrays.map((member) => [member.name.slice(0, -ENDING.length), member]));
}

function choose(file: OpenFile, wanted: string | undefined): ZipMember {
  const arrays = arraysIn(file);
  const names = [...arrays.keys()];
  if (names.length === 0) throw refusal(`${file.name} is a zip archive that holds no arrays.`);
  if (wanted === undefined && names.length > 1) {
    throw refusal(
      `${file.name} holds ${names.length} arrays, ${show(names)}. Give the name of one after the file.`,
    );
  }
  const name = wanted ?? names[0];
  const member = arrays.get(name) ?? [...arrays.values()].find((array) => array.name === name);
  if (!member) throw refusal(`${file.name} has no array ${show(name)}. It holds ${show(names)}.`);
  return member;
}

/** The header is checked against the declared size first, so only an array that would load is unpacked. */
export function npzContents(file: OpenFile, wanted: string | undefined): TensorContents {
  const member = choose(file, wanted);
  const name = `${show(member.name)} in ${file.name}`;
  checkLength(name, member.size);
  const opening = unzipping(name, () => member.opening(LONGEST_OPENING));
  let whole: Uint8Array | undefined;
  const array: OpenFile = {
    name,
    size: member.size,
    readInto(target, position) {
      if (position + target.length > opening.length) whole ??= unzipping(name, member.unpack);
      fileOfBytes(whole ?? opening).readInto(target, position);
    },
  };
  if (!isNpy(array)) throw wrongKind(array, 'a .npy file');
  const contents = npyContents(array);
  whole ??= unzipping(name, member.unpack);
  return { file: array, ...contents };
}

/** The names of the arrays in a .npz archive, in its order. */
export function npzNames(source: FileSource): string[] {
  return call('npzNames', () =>
    readSource(source, (file) => {
      if (!isZip(file)) throw wrongKind(file, 'a .npz archive');
      return [...arraysIn(file).keys()];
    }),
  );
}

/** With one array, under the name that numpy.savez would give it. */
export function npzFile(tensor: TensorBase): Uint8Array[] {
  checkLength('the tensor', tensor.layout.size * tensor.dtype.bytes + LONGEST_OPENING);
  return [zip().pack(`arr_0${ENDING}`, joined(npyFile(tensor)))];
}
