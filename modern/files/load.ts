import type { FileSource } from '../../api/index.js';
import { allocate, type Place } from '../tensor/allocate.js';
import type { TensorBase } from '../tensor/tensor-base.js';
import { decodeElements } from './element-bytes.js';
import { type OpenFile, readSource } from './file-access.js';
import type { TensorContents } from './headers.js';

export function loadTensor(
  place: Place,
  source: FileSource,
  readHeader: (file: OpenFile) => TensorContents,
): TensorBase {
  return readSource(source, (file) => {
    const { dtype, shape, mapper, position, bigEndian, file: elements = file } = readHeader(file);
    return decodeElements(allocate(place, dtype, shape, mapper), elements, position, bigEndian);
  });
}
