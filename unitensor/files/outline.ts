// Checks the whole of a .cytnx file, and finds where its elements are, before any tensor is made.
import { kindOfFile, OPENING_BYTES } from '../../support/file-kind.js';
import { messageOf } from '../../support/message-of.js';
import { Bond } from '../bond.js';
import { allowedBlocks } from '../conservation.js';
import { diagonalTable } from '../diagonal.js';
import { isSymmetric, type Legs, newLegs } from '../legs.js';
import { MAX_BLOCKS, MAX_RANK } from '../limits.js';
import { product, range, sameItems, show } from '../lists.js';
import { Symmetry } from '../symmetry.js';
import { BlockTable } from '../table.js';
import { directions, elementBytes, kinds, LONGEST_TEXT, marks, symmetryKinds } from './format.js';
import type { Reader } from './reader.js';

export interface StoredBlock {
  readonly dtype: number;
  /** `mapper[i]` is the place of axis i in the file, outermost first. */
  readonly mapper: readonly number[];
  readonly position: number;
  readonly bytes: number;
}

export interface Outline extends Legs {
  readonly name: string;
  readonly table: BlockTable;
  readonly blocks: readonly StoredBlock[];
}

const call = 'UniTensor.Load';
const MOST_SYMMETRIES = 64;
const FERMIONS = 'holds fermions, whose signs this library does not keep';

/** Runs one of the library's own checks, and blames the file for what it finds. */
function checked<Result>(reader: Reader, check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    throw reader.fault(`is damaged: ${messageOf(error).replace(/^[\w.]+: |\.$/g, '')}`);
  }
}

function expectMark(reader: Reader, part: keyof typeof marks, mark = reader.i32()): void {
  if (mark === marks[part]) return;
  throw reader.fault(`has no ${part} at byte ${reader.position - 4}: found ${mark}, not ${marks[part]}`);
}

/** Returns whether the part has a version. */
function readOpening(reader: Reader, part: 'unitensor' | 'tensor'): boolean {
  const mark = reader.i32();
  if (mark !== marks[part] + 1) {
    expectMark(reader, part, mark);
    return false;
  }
  const version = reader.i32();
  if (version !== 1) throw reader.fault(`has format version ${version}, and only version 1 is known`);
  return true;
}

function checkKindOfFile(reader: Reader): void {
  const opening = new Uint8Array(Math.min(OPENING_BYTES, reader.file.size));
  reader.file.readInto(opening, 0);
  const kind = kindOfFile(opening);
  if (kind && !kind.includes('.cytnx')) throw reader.fault(`is not a UniTensor: it is ${kind}`);
}

function readSymmetry(reader: Reader): Symmetry {
  expectMark(reader, 'symmetry');
  const [kind, n] = [reader.i32(), reader.i32()];
  if (kind === symmetryKinds.U1) return Symmetry.U1();
  if (kind === symmetryKinds.Zn) return checked(reader, () => Symmetry.Zn(n));
  const isFermionic = kind === symmetryKinds.fermionParity || kind === symmetryKinds.fermionNumber;
  throw reader.fault(isFermionic ? FERMIONS : `has the unknown kind of symmetry ${kind}`);
}

function readBond(reader: Reader): Bond {
  expectMark(reader, 'bond');
  const version = reader.i32();
  if (version !== 0 && version !== 1) throw reader.fault(`has a bond of the unknown version ${version}`);
  const size = version === 1 ? reader.count('sectors', MAX_BLOCKS) : reader.i64();
  const direction = reader.i32();
  const type = directions[direction + 1];
  if (!type) throw reader.fault(`has a bond of the unknown direction ${direction}`);
  const symmetries = reader.count('symmetries', version === 1 ? MOST_SYMMETRIES : 0);
  if (version === 0) return checked(reader, () => new Bond(size, type));
  reader.need(8 * size * (symmetries + 1), 'a bond');
  const qnums = range(size).map(() => reader.i64s(symmetries));
  const degs = reader.i64s(size);
  const syms = range(symmetries).map(() => readSymmetry(reader));
  return checked(reader, () => new Bond({ qnums, degs, syms }, type));
}

/** The blocks that the file lists, which must be just those that its bonds allow. */
function readTable(reader: Reader, legs: Legs, diagonal: boolean): BlockTable {
  const { bonds } = legs;
  const count = reader.count('blocks', MAX_BLOCKS);
  const allowed = checked(reader, () =>
    diagonal ? diagonalTable(call, legs).qindices.length : allowedBlocks(call, bonds).count,
  );
  if (count !== allowed) throw reader.fault(`has ${count} blocks, but its bonds allow ${allowed}`);
  reader.need(8 * count * bonds.length, 'the list of blocks');
  const table = new BlockTable(
    bonds,
    range(count).map(() => reader.i64s(bonds.length)),
    diagonal,
  );
  const sorted = diagonal ? BlockTable.ofDiagonal(bonds) : BlockTable.of(call, bonds);
  const missing = sorted.qindices.find((qindices) => table.find(qindices) < 0);
  if (missing) throw reader.fault(`lacks the block ${show(missing)}, which its bonds allow`);
  return table;
}

function readBlock(reader: Reader, needed: readonly number[]): StoredBlock {
  readOpening(reader, 'tensor');
  const rank = reader.count('axes', MAX_RANK);
  // The flag for a contiguous tensor says nothing that the mapper does not.
  reader.i64();
  const [shape, mapper, inverse] = [reader.i64s(rank), reader.i64s(rank), reader.i64s(rank)];
  if (!sameItems(rank === 0 ? [1] : shape, needed)) {
    throw reader.fault(`has a block of shape ${show(shape)}, where its bonds need ${show(needed)}`);
  }
  if (mapper.some((place, axis) => inverse[place] !== axis)) {
    throw reader.fault(
      `has the mappers ${show(mapper)} and ${show(inverse)}, which are not inverse permutations`,
    );
  }
  expectMark(reader, 'storage');
  const [size, dtype] = [reader.i64(), reader.i32()];
  // The device on which it was saved does not matter.
  reader.i32();
  if (size !== product(needed)) throw reader.fault(`has ${size} elements for shape ${show(needed)}`);
  if (!elementBytes[dtype]) throw reader.fault(`has the unknown dtype id ${dtype}`);
  const block = {
    dtype,
    mapper: rank === 0 ? [0] : mapper,
    position: reader.position,
    bytes: size * elementBytes[dtype],
  };
  reader.skip(block.bytes, "a block's elements");
  return block;
}

function readKind(reader: Reader): number {
  const kind = reader.i32();
  if (kind === kinds.dense || kind === kinds.block) return kind;
  if (kind === kinds.fermionic) throw reader.fault(FERMIONS);
  if (kind === kinds.sparse)
    throw reader.fault('holds a SparseUniTensor, which Cytnx itself no longer reads');
  throw reader.fault(`has the unknown kind of UniTensor ${kind}`);
}

export function readOutline(reader: Reader): Outline {
  checkKindOfFile(reader);
  const versioned = readOpening(reader, 'unitensor');
  const inBlocks = readKind(reader) === kinds.block;
  // The first two flags follow from the bonds.
  const [, , flaggedDiagonal] = [reader.flag(), reader.flag(), reader.flag()];
  const rowrank = reader.i64();
  const name = reader.text(reader.i32());
  const rank = reader.count('bonds', MAX_RANK);
  const lengths = range(rank).map(() => reader.count('bytes in a label', LONGEST_TEXT));
  const labels = lengths.map((length) => reader.text(length));
  const bonds = labels.map(() => readBond(reader));
  const legs = checked(reader, () => newLegs(call, bonds, labels, rowrank));
  if (rank > 0 && isSymmetric(legs) !== inBlocks)
    throw reader.fault('has bonds that do not suit its kind of UniTensor');
  // Cytnx 1.1.1 leaves the flag set on the trace of a diagonal.
  const diagonal = flaggedDiagonal && rank > 0;
  // With no bonds to name its symmetries, the newest Cytnx lists them here.
  if (versioned && inBlocks && rank === 0) {
    for (let left = reader.count('symmetries', MOST_SYMMETRIES); left > 0; left--) readSymmetry(reader);
  }
  const table = inBlocks
    ? readTable(reader, legs, diagonal)
    : checked(reader, () => (diagonal ? diagonalTable(call, legs) : BlockTable.of(call, bonds)));
  const blocks = table.shapes.map((shape) => readBlock(reader, shape));
  const extra = reader.file.size - reader.position;
  if (extra > 0) throw reader.fault(`goes on for ${extra} bytes after its last block`);
  return { ...legs, name, table, blocks };
}
