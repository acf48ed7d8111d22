import type { Design, Tensor } from '../../api/index.js';
import type { ApiKinds, VariableKind } from '../calls/params.js';
import { nameOfDtype, scalarResult } from '../calls/results.js';
import { withValues } from '../program/packed.js';
import type { Snapshot, TensorSnapshot, UniTensorSnapshot } from '../program/types.js';
import { countOf, upTo } from '../reference/variables.js';
import { storageElements, tensorElements } from './elements.js';

/** A back end need not have a Storage. Its TensorBase may still say how far the shared memory has grown. */
function sizeOfMemory(tensor: Tensor & { base?(): { memory: { size?: number } } }): number | undefined {
  try {
    return tensor.storage().size();
  } catch {
    return tensor.base?.().memory.size;
  }
}

function fitsStorage(tensor: Tensor, shape: readonly number[]): boolean {
  if (shape.length === 0 || shape.some((extent) => extent < 1)) return false;
  return [undefined, countOf(shape)].includes(sizeOfMemory(tensor));
}

export function tensorSnapshot(tensor: Tensor, design: Design): TensorSnapshot {
  const dtype = nameOfDtype(design, tensor.dtype());
  // A user's module may lack it, as it may `capacity` below.
  const contiguous = tensor.is_contiguous?.();
  const shape = [...tensor.shape()];
  if (!fitsStorage(tensor, shape)) return { kind: 'Tensor', dtype, contiguous, broken: true };
  return withValues({ kind: 'Tensor', dtype, shape, contiguous }, tensorElements(tensor, dtype, shape));
}

function uniTensorSnapshot(unitensor: ApiKinds['UniTensor'], design: Design): UniTensorSnapshot {
  const symmetric = unitensor.is_blockform();
  const bonds = unitensor
    .bonds()
    .map(({ type, dim, qnums, degs, syms }) =>
      symmetric ? { type, dim, qnums, degs, syms: syms.map(({ name }) => name) } : { type, dim },
    );
  const blocks = upTo(unitensor.Nblocks()).map((index) => ({
    ...(symmetric && { qindices: unitensor.get_qindices(index) }),
    tensor: tensorSnapshot(unitensor.get_block_(index), design),
  }));
  return {
    kind: 'UniTensor',
    labels: unitensor.labels(),
    rowrank: unitensor.rowrank(),
    bonds,
    blocks,
    ...(unitensor.is_diag() && { diagonal: true }),
  };
}

export const snapshotters: { [K in VariableKind]: (variable: ApiKinds[K], design: Design) => Snapshot } = {
  Tensor: tensorSnapshot,
  UniTensor: uniTensorSnapshot,
  Storage(storage, design) {
    const dtype = nameOfDtype(design, storage.dtype());
    return withValues(
      { kind: 'Storage', dtype, capacity: storage.capacity?.() },
      storageElements(storage, dtype),
    );
  },
  Scalar: (scalar, design) => ({ kind: 'Scalar', ...scalarResult(design, scalar) }),
};
