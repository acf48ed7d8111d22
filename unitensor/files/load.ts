import type { FileSource } from '../../api/index.js';
import { attempt, fileOfBytes, type OpenFile, readPath } from '../../support/open-file.js';
import { refusalOf } from '../../support/refusal.js';
import { sourceBytes } from '../../support/source-bytes.js';
import type { Block, BlockDesign } from '../block.js';
import { inverse, pick, show } from '../lists.js';
import { newParts, type Parts, scoped, tensorsOf } from '../parts.js';
import { readOutline, type StoredBlock } from './outline.js';
import { checkPath } from './paths.js';
import { Reader } from './reader.js';

const call = 'UniTensor.Load';
const refusal = refusalOf(call);

function elementsOf(file: OpenFile, { position, bytes }: StoredBlock): Uint8Array {
  if (file.bytes) return file.bytes.subarray(position, position + bytes);
  const elements = attempt(`hold a block of ${bytes} bytes`, refusal, () => new Uint8Array(bytes));
  file.readInto(elements, position);
  return elements;
}

export function load<B extends Block<B>>(
  design: BlockDesign<B>,
  source: FileSource | ArrayBufferLike,
): Parts<B> {
  const read = (file: OpenFile): Parts<B> => {
    const outline = readOutline(new Reader(file));
    const { table, blocks, name } = outline;
    const make = (block: StoredBlock, index: number): B =>
      design.Tensor.Fromfile(elementsOf(file, block), block.dtype)
        .reshape(pick(table.shapes[index], inverse(block.mapper)))
        .permute(block.mapper);
    return scoped(design, () => newParts(design, outline, table, blocks.map(make), name), tensorsOf);
  };
  if (typeof source === 'string') {
    checkPath(call, source);
    return readPath(source, show(source), refusal, read);
  }
  const bytes = sourceBytes(source);
  if (!bytes)
    throw new TypeError(`${call}: needs a path, a Uint8Array or an ArrayBuffer, not ${show(source)}.`);
  return read(fileOfBytes(bytes));
}
