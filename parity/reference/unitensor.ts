import type { Value } from '../../api/index.js';
import type { DtypeName } from '../program/dtypes.js';
import type { UniTensorSnapshot } from '../program/types.js';
import {
  type BondSpec,
  blockShape,
  canBeDiagonal,
  conservingSectors,
  degsOf,
  dimOf,
  isSymmetric,
  requireAlike,
  sectorLists,
} from './bonds.js';
import { permuted } from './layout.js';
import { fromReal } from './numbers.js';
import { leaveOpenIf, refuseIf } from './outcomes.js';
import { countOf, ModelTensor, sameList, upTo } from './variables.js';

export type BondKey = string | number;

export interface ModelBlock {
  readonly qindices: readonly number[];
  readonly tensor: ModelTensor;
}

export interface ModelLegs {
  readonly bonds: readonly BondSpec[];
  readonly labels: readonly string[];
  readonly rowrank: number;
}

/** The blocks that a new UniTensor on these bonds has. */
export function blocksFor(
  bonds: readonly BondSpec[],
  diagonal: boolean,
): { qindices: readonly number[]; shape: readonly number[] }[] {
  requireAlike(bonds);
  if (!diagonal)
    return conservingSectors(bonds).map((qindices) => ({ qindices, shape: blockShape(bonds, qindices) }));
  refuseIf(!canBeDiagonal(bonds), 'the bonds are not those of a diagonal');
  return degsOf(bonds[0]).map((size, sector) => ({ qindices: [sector, sector], shape: [size] }));
}

/** It shares no code with unitensor/, which it is there to check. */
export class ModelUniTensor {
  readonly kind = 'UniTensor';
  /** Cytnx would have reordered it in a contraction, so `contiguous()` gives a copy. */
  reordered = false;

  constructor(
    public bonds: readonly BondSpec[],
    public labels: readonly string[],
    public rowrank: number,
    public blocks: readonly ModelBlock[],
    /** Each block is then a vector. */
    public diagonal = false,
  ) {
    refuseIf(labels.length !== bonds.length, 'the labels do not match the bonds');
    refuseIf(new Set(labels).size !== labels.length, 'a label is used twice');
    refuseIf(!upTo(bonds.length + 1).includes(rowrank), 'the rowrank is out of range');
    refuseIf(diagonal && rowrank !== 1, 'the rowrank is out of range');
    refuseIf(blocks.length === 0, 'symmetry forbids every element');
  }

  static zeros(legs: ModelLegs, dtype: DtypeName, diagonal = false): ModelUniTensor {
    const { bonds, labels, rowrank } = legs;
    const blocks = blocksFor(bonds, diagonal).map(({ qindices, shape }) => ({
      qindices,
      tensor: zeroBlock(dtype, shape),
    }));
    return new ModelUniTensor(bonds, labels, rowrank, blocks, diagonal);
  }

  get dtype(): DtypeName {
    return this.blocks[0].tensor.dtype;
  }

  get values(): readonly Value[] {
    return this.blocks.reduce<Value[]>((all, { tensor }) => all.concat(tensor.values), []);
  }

  get symmetric(): boolean {
    return this.bonds.some(isSymmetric);
  }

  get contiguous(): boolean {
    return !this.reordered && this.blocks.every(({ tensor }) => tensor.contiguous);
  }

  /** Cytnx does not look, so nothing is claimed once a shared block was reshaped or promoted on its own. */
  requireIntact(): this {
    for (const { qindices, tensor } of this.blocks) {
      const shape = blockShape(this.bonds, qindices).slice(this.diagonal ? 1 : 0);
      const fits = sameList(tensor.shape, shape) && tensor.dtype === this.dtype;
      leaveOpenIf(!fits, 'a block that was changed behind its UniTensor');
    }
    return this;
  }

  map(
    change: (tensor: ModelTensor, qindices: readonly number[]) => ModelTensor,
    labels = this.labels,
  ): ModelUniTensor {
    const blocks = this.blocks.map(({ qindices, tensor }) => ({
      qindices,
      tensor: change(tensor, qindices),
    }));
    return this.with({ blocks, labels });
  }

  with({
    bonds = this.bonds,
    labels = this.labels,
    rowrank = this.rowrank,
    blocks = this.blocks,
  }: Partial<ModelLegs & Pick<ModelUniTensor, 'blocks'>>): ModelUniTensor {
    return new ModelUniTensor(bonds, labels, rowrank, blocks, this.diagonal).withReordered(this.reordered);
  }

  /** Other tensors on the same memory. */
  view(): ModelUniTensor {
    return this.map((tensor) => permuted(tensor, upTo(tensor.shape.length)));
  }

  copy(dtype: DtypeName = this.dtype): ModelUniTensor {
    return this.map((tensor) => copyOf(tensor, dtype));
  }

  /** A diagonal with its zeros written out. Any other is itself. */
  expanded(): ModelUniTensor {
    if (!this.diagonal) return this;
    const whole = ModelUniTensor.zeros(this, this.dtype);
    for (const { qindices, tensor } of this.blocks) {
      const square = whole.blockIn(qindices);
      square?.write(
        tensor.values,
        upTo(tensor.shape[0]).map((i) => square.offsetOf([i, i])),
      );
    }
    return whole;
  }

  withReordered(reordered: boolean): this {
    this.reordered = reordered;
    return this;
  }

  /** Of a label, or of a place among the bonds. */
  axisOf(key: BondKey): number {
    if (typeof key === 'number') {
      refuseIf(this.bonds[key] === undefined, 'an axis is out of range');
      return key;
    }
    refuseIf(!this.labels.includes(key), 'there is no such label');
    return this.labels.indexOf(key);
  }

  axesOf(keys: readonly BondKey[]): number[] {
    const axes = keys.map((key) => this.axisOf(key));
    refuseIf(new Set(axes).size !== axes.length, 'a label is named twice');
    return axes;
  }

  blockAt(index: number): ModelTensor {
    refuseIf(this.blocks[index] === undefined, 'there is no such block');
    return this.blocks[index].tensor;
  }

  blockIn(sectors: readonly number[]): ModelTensor | undefined {
    return this.blocks.find(({ qindices }) => sameList(qindices, sectors))?.tensor;
  }

  /** Undefined for an element that symmetry forbids, or that lies off a diagonal. */
  find(given: readonly number[]): { tensor: ModelTensor; offset: number } | undefined {
    const locator = this.diagonal && given.length === 1 ? [...given, ...given] : given;
    refuseIf(locator.length !== this.bonds.length, 'the locator does not match the rank');
    const places = this.bonds.map((bond, axis) => sectorLists(bond).flat()[locator[axis]]);
    refuseIf(
      places.some((place) => place === undefined),
      'an index is out of range',
    );
    const tensor = this.blockIn(places.map(({ sector }) => sector));
    if (this.diagonal)
      return locator[0] === locator[1] ? tensor && { tensor, offset: places[0].inner } : undefined;
    return (
      tensor && {
        tensor,
        offset: places.length === 0 ? 0 : tensor.offsetOf(places.map(({ inner }) => inner)),
      }
    );
  }

  /** The elements as one plain tensor: all of each axis in `whole`, and one of `sectors` for each other axis. */
  gather(whole: readonly number[], sectors: readonly number[]): ModelTensor {
    const left = [...sectors];
    const fixed = this.bonds.map((_, axis) => (whole.includes(axis) ? undefined : (left.shift() ?? 0)));
    const shape = this.bonds.map((bond, axis) => {
      const sector = fixed[axis];
      return sector === undefined ? dimOf(bond) : degsOf(bond)[sector];
    });
    const gathered = zeroBlock(this.dtype, shape);
    for (const { qindices, tensor } of this.blocks) {
      if (fixed.some((sector, axis) => sector !== undefined && sector !== qindices[axis])) continue;
      const indices = this.bonds.map((bond, axis) =>
        sectorLists(bond)[qindices[axis]].map(({ outer, inner }) =>
          fixed[axis] === undefined ? outer : inner,
        ),
      );
      gathered.write(tensor.values, gathered.offsets(indices));
    }
    return gathered;
  }

  /** A rowrank of -1 keeps the present one. */
  permuted(labels: readonly string[], rowrank: number): ModelUniTensor {
    refuseIf(labels.length !== this.labels.length, 'the labels do not match the bonds');
    const axes = labels.map((label) => this.axisOf(label));
    const blocks = this.blocks.map(({ qindices, tensor }) => ({
      qindices: axes.map((axis) => qindices[axis]),
      tensor: permuted(tensor, axes.length === 0 || this.diagonal ? [0] : axes),
    }));
    refuseIf(this.symmetric && (rowrank === 0 || rowrank === axes.length), 'the rowrank is out of range');
    const bonds = axes.map((axis) => this.bonds[axis]);
    return this.with({ bonds, labels, rowrank: rowrank === -1 ? this.rowrank : rowrank, blocks });
  }

  /** The blocks stay the same objects, as a variable may hold one. */
  become(other: ModelUniTensor): void {
    for (const [index, { tensor }] of this.blocks.entries()) tensor.become(other.blocks[index].tensor);
    const blocks = this.blocks.map(({ tensor }, index) => ({
      tensor,
      qindices: other.blocks[index].qindices,
    }));
    this.replaceBy(other.with({ blocks }));
  }

  /** Takes the other's blocks, and lets go of its own. */
  replaceBy(other: ModelUniTensor): void {
    Object.assign(this, other);
  }

  /** Writes the other's elements into the memory of these blocks, so that views see them. */
  write(other: ModelUniTensor): void {
    for (const [index, { tensor }] of this.blocks.entries()) tensor.write(other.blocks[index].tensor.values);
  }

  snapshot(): UniTensorSnapshot {
    const { kind, labels, rowrank, symmetric } = this;
    const bonds = this.bonds.map((bond) => ({ ...bond, dim: dimOf(bond) }));
    const blocks = this.blocks.map(({ qindices, tensor }) => ({
      ...(symmetric && { qindices }),
      tensor: tensor.snapshot(),
    }));
    return { kind, labels, rowrank, ...(this.diagonal && { diagonal: true }), bonds, blocks };
  }
}

export const copyOf = (tensor: ModelTensor, dtype = tensor.dtype): ModelTensor =>
  new ModelTensor(tensor.storage.copy(dtype), tensor.shape, tensor.mapper);

export function zeroBlock(dtype: DtypeName, shape: readonly number[]): ModelTensor {
  return ModelTensor.of(dtype, shape, new Array<Value>(countOf(shape)).fill(fromReal(0, dtype)));
}
