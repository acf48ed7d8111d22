import { sameBonds } from '../program/bonds.js';
import type { DtypeName } from '../program/dtypes.js';
import { heldBy } from '../program/packed.js';
import type {
  Snapshot,
  StorageSnapshot,
  TensorSnapshot,
  TypedNumber,
  UniTensorSnapshot,
} from '../program/types.js';
import { type Difference, differenceIn } from './difference.js';
import { compareValues } from './values.js';

export interface Strictness {
  allowance(dtype: DtypeName): number;
  readonly capacity: boolean;
}

export const exactly: Strictness = { allowance: () => 0, capacity: false };

type Finding = Difference | 'near' | undefined;

export function compareNumbers(
  name: string,
  left: TypedNumber,
  right: TypedNumber,
  strictness: Strictness,
): Finding {
  return (
    differenceIn('dtype', `${name}.dtype()`, left.dtype, right.dtype) ??
    compareValues(name, [], [left.value], [right.value], strictness.allowance(left.dtype))
  );
}

function compareStorages(
  name: string,
  left: StorageSnapshot,
  right: StorageSnapshot,
  strictness: Strictness,
): Finding {
  const [leftValues, rightValues] = [heldBy(left), heldBy(right)];
  const withCapacity = strictness.capacity && left.capacity !== undefined && right.capacity !== undefined;
  return (
    differenceIn('dtype', `${name}.dtype()`, left.dtype, right.dtype) ??
    differenceIn('shape', `${name}.size()`, leftValues.length, rightValues.length) ??
    (withCapacity
      ? differenceIn('capacity', `${name}.capacity()`, left.capacity, right.capacity)
      : undefined) ??
    compareValues(name, [leftValues.length], leftValues, rightValues, strictness.allowance(left.dtype))
  );
}

const shapeOf = ({ broken, shape }: TensorSnapshot): string => (broken ? 'broken' : `[${shape?.join(', ')}]`);

function compareTensors(
  name: string,
  left: TensorSnapshot,
  right: TensorSnapshot,
  strictness: Strictness,
): Finding {
  const [leftValues, rightValues] = [heldBy(left), heldBy(right)];
  const layoutIsFree = left.contiguous === undefined || right.contiguous === undefined;
  const outline =
    differenceIn('dtype', `${name}.dtype()`, left.dtype, right.dtype) ??
    differenceIn('shape', `${name}.shape()`, shapeOf(left), shapeOf(right)) ??
    differenceIn('shape', `elements in ${name}`, leftValues.length, rightValues.length);
  if (outline !== undefined) return outline;
  const values = compareValues(
    name,
    left.shape ?? [],
    leftValues,
    rightValues,
    strictness.allowance(left.dtype),
  );
  if (typeof values === 'object' || layoutIsFree) return values;
  return differenceIn('layout', `${name}.is_contiguous()`, left.contiguous, right.contiguous) ?? values;
}

function legsDifference(
  name: string,
  left: UniTensorSnapshot,
  right: UniTensorSnapshot,
): Difference | undefined {
  return (
    differenceIn('shape', `${name}.labels()`, left.labels, right.labels) ??
    differenceIn('shape', `${name}.rowrank()`, left.rowrank, right.rowrank) ??
    (sameBonds(left.bonds, right.bonds)
      ? undefined
      : differenceIn('shape', `${name}.bonds()`, left.bonds, right.bonds)) ??
    differenceIn('shape', `${name}.is_diag()`, left.diagonal ?? false, right.diagonal ?? false)
  );
}

function compareUniTensors(
  name: string,
  left: UniTensorSnapshot,
  right: UniTensorSnapshot,
  strictness: Strictness,
): Finding {
  const qindices = ({ blocks }: UniTensorSnapshot): unknown => blocks.map((block) => block.qindices ?? []);
  const outline =
    legsDifference(name, left, right) ??
    differenceIn('shape', `blocks of ${name}`, qindices(left), qindices(right));
  if (outline !== undefined) return outline;
  const findings = left.blocks.map(({ tensor }, i) =>
    compareTensors(`${name}.get_block_(${i})`, tensor, right.blocks[i].tensor, strictness),
  );
  return findings.find((finding) => typeof finding === 'object') ?? findings.find(Boolean);
}

export function compareSnapshots(
  name: string,
  left: Snapshot | undefined,
  right: Snapshot | undefined,
  strictness: Strictness,
): Finding {
  if (left?.kind === 'Tensor' && right?.kind === 'Tensor')
    return compareTensors(name, left, right, strictness);
  if (left?.kind === 'Storage' && right?.kind === 'Storage')
    return compareStorages(name, left, right, strictness);
  if (left?.kind === 'Scalar' && right?.kind === 'Scalar')
    return compareNumbers(name, left, right, strictness);
  if (left?.kind === 'UniTensor' && right?.kind === 'UniTensor')
    return compareUniTensors(name, left, right, strictness);
  return differenceIn('variable', name, left?.kind ?? 'unset', right?.kind ?? 'unset');
}

export function exactDifference(name: string, left?: Snapshot, right?: Snapshot): Difference | undefined {
  const finding = compareSnapshots(name, left, right, exactly);
  return finding === 'near' ? undefined : finding;
}

export function dtypeIn(snapshot: Snapshot | undefined): DtypeName | undefined {
  return snapshot?.kind === 'UniTensor' ? snapshot.blocks.at(0)?.tensor.dtype : snapshot?.dtype;
}

/** In all but the values, the layout and the order of the blocks. */
export function outlineDifference(
  name: string,
  left: Snapshot | undefined,
  right: Snapshot | undefined,
): Difference | undefined {
  const inDtype = differenceIn('dtype', `${name}.dtype()`, dtypeIn(left), dtypeIn(right));
  if (left?.kind === 'UniTensor' && right?.kind === 'UniTensor')
    return inDtype ?? legsDifference(name, left, right);
  if (left?.kind === 'Tensor' && right?.kind === 'Tensor')
    return inDtype ?? differenceIn('shape', `${name}.shape()`, shapeOf(left), shapeOf(right));
  return differenceIn('variable', name, left?.kind ?? 'unset', right?.kind ?? 'unset');
}
