import { sameBonds } from './bonds.js';
import { sameList } from './lists.js';
import { heldBy, isPending, Packed, valueAt } from './packed.js';
import type { Encoded, Snapshot, StorageSnapshot, TensorSnapshot, UniTensorSnapshot } from './types.js';

const sameValue = (left: Encoded, right: Encoded): boolean =>
  left === right ||
  (typeof left === 'object' && typeof right === 'object' && left[0] === right[0] && left[1] === right[1]);

export const sameValues = (left: readonly Encoded[] = [], right: readonly Encoded[] = []): boolean =>
  left.length === right.length && left.every((value, i) => sameValue(value, right[i]));

function sameElements(
  now: TensorSnapshot | StorageSnapshot,
  before: TensorSnapshot | StorageSnapshot,
): boolean {
  // The reference gives the very same snapshot for a large variable that has not changed.
  if (isPending(now) || isPending(before)) return false;
  const left = heldBy(now);
  const right = heldBy(before);
  if (left.length !== right.length) return false;
  if (left instanceof Packed && right instanceof Packed) return left === right || left.equals(right);
  for (let i = 0; i < left.length; i++) if (!sameValue(valueAt(left, i), valueAt(right, i))) return false;
  return true;
}

function sameTensor(left: TensorSnapshot, right: TensorSnapshot): boolean {
  if (left === right) return true;
  const { dtype, contiguous, shape = [] } = left;
  return (
    dtype === right.dtype &&
    contiguous === right.contiguous &&
    sameList(shape, right.shape ?? []) &&
    sameElements(left, right)
  );
}

function sameUniTensor(left: UniTensorSnapshot, right: UniTensorSnapshot): boolean {
  const { rowrank, labels, bonds, blocks } = left;
  if (rowrank !== right.rowrank || !sameList(labels, right.labels) || blocks.length !== right.blocks.length)
    return false;
  return (
    !left.diagonal === !right.diagonal &&
    sameBonds(bonds, right.bonds) &&
    blocks.every(
      ({ qindices = [], tensor }, i) =>
        sameList(qindices, right.blocks[i].qindices ?? []) && sameTensor(tensor, right.blocks[i].tensor),
    )
  );
}

function same(left: Snapshot, right: Snapshot | undefined): boolean {
  if (left === right) return true;
  if (left.kind === 'Tensor') return right?.kind === 'Tensor' && sameTensor(left, right);
  if (left.kind === 'Scalar')
    return right?.kind === 'Scalar' && left.dtype === right.dtype && sameValue(left.value, right.value);
  if (left.kind === 'UniTensor') return right?.kind === 'UniTensor' && sameUniTensor(left, right);
  return (
    right?.kind === 'Storage' &&
    left.dtype === right.dtype &&
    left.capacity === right.capacity &&
    sameElements(left, right)
  );
}

/** Finds the variables that a step changed. All are looked at, because that is how aliasing shows. */
export class Changes {
  private readonly seen = new Map<string, Snapshot>();

  in<V>(
    variables: Iterable<readonly [string, V]>,
    snapshotOf: (variable: V) => Snapshot,
  ): Record<string, Snapshot> | undefined {
    let changed: Record<string, Snapshot> | undefined;
    for (const [name, variable] of variables) {
      const snapshot = snapshotOf(variable);
      if (same(snapshot, this.seen.get(name))) continue;
      this.seen.set(name, snapshot);
      changed ??= {};
      changed[name] = snapshot;
    }
    return changed;
  }

  forget(name: string): void {
    this.seen.delete(name);
  }
}
