// Which format a tensor is read from or written in.
import { refusal } from '../core/call.js';
import { show } from '../core/show.js';
import type { TensorBase } from '../tensor/tensor-base.js';
import type { OpenFile } from './file-access.js';
import { type TensorContents, tensorContents } from './headers.js';
import { isNpy, npyContents, npyFile } from './npy.js';
import { isZip, npzContents, npzFile } from './npz.js';
import { tensorFile } from './save.js';

/** Goes by the file's first bytes, whatever it is called. `name` picks an array of a .npz archive. */
export function anyTensorContents(file: OpenFile, name?: string): TensorContents {
  if (isZip(file)) return npzContents(file, name);
  const contents = isNpy(file) ? npyContents(file) : tensorContents(file);
  if (name !== undefined)
    throw refusal(
      `${file.name} is not a .npz archive, so it has no array ${show(name)}. Leave the name out.`,
    );
  return contents;
}

/** Goes by the ending of the path. */
export function anyTensorFile(tensor: TensorBase, path: string | undefined): Uint8Array[] {
  if (/\.npz$/i.test(String(path))) return npzFile(tensor);
  return /\.npy$/i.test(String(path)) ? npyFile(tensor) : tensorFile(tensor);
}

/** The last two arguments of a load: the name of an array, which may be left out, and where to put the tensor. */
export function splitName<Place>(
  first: string | Place | undefined,
  second: Place | undefined,
): [name: string | undefined, place: Place | undefined] {
  if (typeof first === 'string') return [first, second];
  if (first !== undefined && second !== undefined)
    throw refusal(`the name of an array must be a string, not ${show(first)}.`);
  return [undefined, first ?? second];
}
