// Writes the format of Cytnx 1.1.1, which later versions read too.

import { attempt, joinBytes } from '../../support/open-file.js';
import { refusalOf } from '../../support/refusal.js';
import { writeWhole } from '../../support/write-whole.js';
import type { Block } from '../block.js';
import type { Bond } from '../bond.js';
import { isSymmetric } from '../legs.js';
import { show } from '../lists.js';
import { type Parts, scoped } from '../parts.js';
import { commonDtype } from '../promotion.js';
import type { Symmetry } from '../symmetry.js';
import { directions, elementBytes, kinds, LONGEST_TEXT, marks, symmetryKinds } from './format.js';
import { checkPath } from './paths.js';

const call = 'UniTensor.Save';
const refusal = refusalOf(call);
const CPU = -1;

const i32s = (numbers: readonly number[]): Uint8Array => new Uint8Array(Int32Array.from(numbers).buffer);
const i64s = (numbers: readonly number[]): Uint8Array =>
  new Uint8Array(BigInt64Array.from(numbers, BigInt).buffer);

function textBytes(text: string): Uint8Array {
  const bytes = new TextEncoder().encode(text);
  if (bytes.length > LONGEST_TEXT)
    throw refusal(`a name or label may have ${LONGEST_TEXT} bytes, not ${bytes.length}.`);
  if (/\p{Surrogate}/u.test(text))
    throw refusal(`${show(text)} has half of a surrogate pair, which UTF-8 cannot hold.`);
  return bytes;
}

function symmetryBytes({ modulus, name }: Symmetry): Uint8Array {
  if (modulus >= 2 ** 31) throw refusal(`the format has no room for the symmetry ${name}.`);
  return i32s(
    modulus === 0 ? [marks.symmetry, symmetryKinds.U1, 1] : [marks.symmetry, symmetryKinds.Zn, modulus],
  );
}

function bondBytes({ type, dim, qnums, degs, syms }: Bond): Uint8Array[] {
  const hasSectors = syms.length > 0;
  return [
    i32s([marks.bond, Number(hasSectors)]),
    i64s([hasSectors ? degs.length : dim]),
    i32s([directions.indexOf(type) - 1]),
    i64s(hasSectors ? [syms.length, ...qnums.flat(), ...degs] : [0]),
    ...syms.map(symmetryBytes),
  ];
}

function fileOf<B extends Block<B>>(parts: Parts<B>): Uint8Array[] {
  const { design, bonds, rowrank, table, tensors } = parts;
  const dtype = commonDtype(parts);
  if (!elementBytes[dtype]) throw refusal(`Cytnx has no dtype ${design.Type.getname(dtype)}. Use astype.`);
  const inBlocks = isSymmetric(parts);
  const isDirected = bonds.some(({ type }) => type !== 'REG');
  const isBraKet = isDirected && bonds.every(({ type }, axis) => type === (axis < rowrank ? 'IN' : 'OUT'));
  const name = textBytes(parts.name);
  const labels = parts.labels.map(textBytes);
  // Cytnx takes all blocks to have one dtype.
  const blockBytes = (tensor: B): Uint8Array =>
    scoped(
      design,
      () => tensor.to(CPU).astype(dtype).Save(),
      () => [],
    );
  return [
    i32s([marks.unitensor, inBlocks ? kinds.block : kinds.dense]),
    Uint8Array.from([isBraKet, isDirected, table.diagonal], Number),
    i64s([rowrank]),
    i32s([name.length]),
    name,
    i64s([labels.length, ...labels.map(({ length }) => length)]),
    ...labels,
    ...bonds.flatMap(bondBytes),
    ...(inBlocks ? [i64s([tensors.length]), ...table.qindices.map(i64s)] : []),
    ...tensors.map(blockBytes),
  ];
}

/** Writes the whole file or leaves it as it was. Without a path, returns its bytes. */
export function save<B extends Block<B>>(parts: Parts<B>, path: string | undefined): Uint8Array | undefined {
  if (path === undefined) return joinBytes(fileOf(parts), refusal);
  checkPath(call, path);
  const file = fileOf(parts);
  attempt(`write ${show(path)}`, refusal, () => writeWhole(path, file));
  return undefined;
}
