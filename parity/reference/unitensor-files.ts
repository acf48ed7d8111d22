// Cytnx's .cytnx format, in the version of 1.1.1 and in the one that followed.
import { type BondSpec, isSymmetric, modulusOf } from './bonds.js';
import { elementBytes, type Reader, readTensor, readWhole, tensorBytes } from './files.js';
import { leaveOpenIf, refuseIf } from './outcomes.js';
import { blocksFor, ModelUniTensor } from './unitensor.js';
import { sameList, upTo } from './variables.js';

export const uniTensorMarks = { plain: 555, versioned: 556, bond: 666, symmetry: 777 };
const [denseKind, blockKind] = [0, 2];
const types = new Map<number, BondSpec['type']>([
  [-1, 'IN'],
  [0, 'REG'],
  [1, 'OUT'],
]);

const words = (...numbers: number[]): Buffer => elementBytes('Int32', numbers);
const longs = (...numbers: number[]): Buffer => elementBytes('Int64', numbers);

function bondBytes(bond: BondSpec): Buffer[] {
  const type = words({ IN: -1, REG: 0, OUT: 1 }[bond.type]);
  if (!isSymmetric(bond)) return [words(uniTensorMarks.bond, 0), longs(bond.dim), type, longs(0)];
  const { qnums, degs, syms } = bond;
  return [
    words(uniTensorMarks.bond, 1),
    longs(degs.length),
    type,
    longs(syms.length, ...qnums.flat(), ...degs),
    ...syms.map(modulusOf).map((n) => words(uniTensorMarks.symmetry, n === 0 ? -1 : 0, n || 1)),
  ];
}

export function uniTensorBytes(source: ModelUniTensor, versioned = false): Buffer {
  const { bonds, rowrank, blocks, symmetric, diagonal } = source;
  const labels = source.labels.map((label) => Buffer.from(label));
  const directions = bonds.map(({ type }) => type);
  const directed = directions.includes('IN') || directions.includes('OUT');
  const rowsFlowIn = directions.lastIndexOf('IN') < rowrank && !directions.slice(0, rowrank).includes('OUT');
  return Buffer.concat([
    versioned ? words(uniTensorMarks.versioned, 1) : words(uniTensorMarks.plain),
    words(symmetric ? blockKind : denseKind),
    elementBytes('Bool', [directed && rowsFlowIn, directed, diagonal]),
    longs(rowrank),
    // The length of its name.
    words(0),
    longs(labels.length, ...labels.map(({ length }) => length)),
    ...labels,
    ...bonds.flatMap(bondBytes),
    symmetric ? longs(blocks.length, ...blocks.flatMap(({ qindices }) => qindices)) : Buffer.of(),
    ...blocks.map(({ tensor }) => tensorBytes(tensor, versioned)),
  ]);
}

const word = (reader: Reader): number => reader.numbers('Int32', 1)[0];

function count(reader: Reader): number {
  const [given] = reader.numbers('Uint64', 1);
  refuseIf(given > 2 ** 20, 'a count is out of range');
  return given;
}

function readSymmetry(reader: Reader): string {
  const [mark, kind, n] = reader.numbers('Int32', 3);
  refuseIf(mark !== uniTensorMarks.symmetry || (kind !== -1 && (kind !== 0 || n < 2)), 'not a symmetry');
  return kind === -1 ? 'U1' : `Z${n}`;
}

function readBond(reader: Reader): BondSpec {
  const [mark, hasSectors] = reader.numbers('Int32', 2);
  const [size, type, symmetries] = [count(reader), types.get(word(reader)), count(reader)];
  refuseIf(
    mark !== uniTensorMarks.bond || type === undefined || hasSectors !== Math.min(1, symmetries),
    'not a bond',
  );
  if (hasSectors === 0) return { type: type ?? 'REG', dim: size };
  const qnums = upTo(size).map(() => reader.numbers('Int64', symmetries));
  const degs = reader.numbers('Int64', size);
  return { type: type ?? 'REG', qnums, degs, syms: upTo(symmetries).map(() => readSymmetry(reader)) };
}

function readUniTensor(reader: Reader): ModelUniTensor {
  const mark = word(reader);
  const versioned = mark === uniTensorMarks.versioned;
  refuseIf(!versioned && mark !== uniTensorMarks.plain, 'not a UniTensor file');
  refuseIf(versioned && word(reader) !== 1, 'an unknown version');
  const kind = word(reader);
  const [, , flagged] = reader.numbers('Bool', 3);
  const rowrank = count(reader);
  leaveOpenIf(word(reader) !== 0, 'a name, which no snapshot shows');
  const labels = reader.numbers('Uint64', count(reader)).map((length) => reader.text(length));
  const bonds = labels.map(() => readBond(reader));
  const kinds =
    bonds.length === 0 ? [denseKind, blockKind] : [bonds.some(isSymmetric) ? blockKind : denseKind];
  refuseIf(!kinds.includes(kind), 'the bonds do not suit the kind of UniTensor');
  // With no bonds to name them, its symmetries are listed here.
  if (versioned && kind === blockKind && bonds.length === 0)
    for (const _ of upTo(count(reader))) readSymmetry(reader);

  const diagonal = flagged === 1 && bonds.length > 0;
  const allowed = blocksFor(bonds, diagonal);
  const listed =
    kind === blockKind
      ? upTo(count(reader)).map(() => reader.numbers('Int64', bonds.length))
      : [allowed[0].qindices];
  refuseIf(
    !sameList(listed.map(String).sort(), allowed.map(({ qindices }) => String(qindices)).sort()),
    'the blocks are not those that the bonds allow',
  );
  const blocks = listed.map((qindices) => {
    const tensor = readTensor(reader, true);
    const fits = allowed.some(
      (block) => sameList(block.qindices, qindices) && sameList(block.shape, tensor.shape),
    );
    refuseIf(!fits, 'a block does not fit its bonds');
    return { qindices, tensor };
  });
  return new ModelUniTensor(bonds, labels, rowrank, blocks, diagonal).requireIntact();
}

export const loadUniTensor = (bytes: Uint8Array): ModelUniTensor => readWhole(bytes, readUniTensor);
