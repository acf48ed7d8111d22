import { uniTensorsOver } from '../../unitensor/index.js';
import { encodeBytes } from '../program/encoding.js';
import type { FileBytes } from '../program/types.js';
import { canBeDiagonal } from '../reference/bonds.js';
import { requireOneSpelling } from '../reference/files.js';
import { blocksFor, ModelUniTensor } from '../reference/unitensor.js';
import { loadUniTensor, uniTensorBytes } from '../reference/unitensor-files.js';
import { countOf, ModelTensor } from '../reference/variables.js';
import { bytes, perhapsDamaged } from './files.js';
import { modelValues } from './params.js';
import { type CallRecord, defineCall, noArguments } from './record.js';
import type { Supply } from './supply.js';
import { modest, onUniTensor } from './unitensor.js';
import { freshLabels, someBonds } from './unitensor-arguments.js';

/** In either version, with its blocks in any order and each in a layout of its own. */
function aFile(supply: Supply): [FileBytes] {
  const { draw } = supply;
  const [dtype, bonds] = [supply.dtype(), someBonds(supply)];
  const diagonal = canBeDiagonal(bonds) && draw.chance(0.5);
  const blocks = draw.shuffled(blocksFor(bonds, diagonal)).map(({ qindices, shape }) => {
    const values = modelValues(dtype, draw.elements(dtype, countOf(shape)));
    return { qindices, tensor: ModelTensor.of(dtype, shape, values, draw.permutation(shape.length)) };
  });
  const labels = freshLabels(draw, bonds.length).map((label) => (draw.chance(0.1) ? `${label}ψ` : label));
  const source = new ModelUniTensor(
    bonds,
    labels,
    diagonal ? 1 : draw.integer(0, bonds.length),
    blocks,
    diagonal,
  );
  return perhapsDamaged(supply, encodeBytes(uniTensorBytes(source, draw.chance(0.25))));
}

export const uniTensorFileCalls: readonly CallRecord[] = [
  defineCall({
    on: 'UniTensor',
    name: 'Save',
    ...noArguments,
    large: modest,
    invoke: (target) => encodeBytes(target.Save()),
    reference(target) {
      requireOneSpelling(target.values);
      return encodeBytes(uniTensorBytes(target));
    },
  }),
  defineCall({
    name: 'UniTensor.Load',
    params: [bytes],
    makes: 'UniTensor',
    large: modest,
    generate: aFile,
    invoke: ({ design, device }, [file]) => uniTensorsOver(design).Load(file).to(device),
    reference: (_, [file]) => loadUniTensor(file),
  }),
].map(onUniTensor);
