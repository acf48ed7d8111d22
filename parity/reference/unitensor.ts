import type { Value } from '../../api/index.js';
import type { DtypeName } from '../program/dtypes.js';
import type { UniTensorSnapshot } from '../program/types.js';
import { type BondSpec, blockShape, degsOf, dimOf, isSymmetric, sectorLists } from './bonds.js';
import { permuted } from './layout.js';
import { fromReal } from './numbers.js';
import { leaveOpenIf, refuseIf } from './outcomes.js';
import { countOf, ModelTensor, sameList, upTo } from './variables.js';

export interface ModelBlock {
  readonly qindices: readonly number[];
  readonly tensor: ModelTensor;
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
    readonly diagonal = false,
  ) {
    refuseIf(labels.length !== bonds.length, 'the labels do not match the bonds');
    refuseIf(new Set(labels).size !== labels.length, 'a label is used twice');
    refuseIf(!upTo(bonds.length + 1).includes(rowrank), 'the rowrank is out of range');
    refuseIf(blocks.length === 0, 'symmetry forbids every element');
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
    leaveOpenIf(this.diagonal, 'a call on a diagonal');
    for (const { qindices, tensor } of this.blocks) {
      const fits = sameList(tensor.shape, blockShape(this.bonds, qindices)) && tensor.dtype === this.dtype;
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
    return new ModelUniTensor(this.bonds, labels, this.rowrank, blocks).withReordered(this.reordered);
  }

  withReordered(reordered: boolean): this {
    this.reordered = reordered;
    return this;
  }

  axisOf(label: string): number {
    refuseIf(!this.labels.includes(label), 'there is no such label');
    return this.labels.indexOf(label);
  }

  blockAt(index: number): ModelTensor {
    refuseIf(this.blocks[index] === undefined, 'there is no such block');
    return this.blocks[index].tensor;
  }

  blockIn(sectors: readonly number[]): ModelTensor | undefined {
    return this.blocks.find(({ qindices }) => sameList(qindices, sectors))?.tensor;
  }

  /** Undefined for an element that symmetry forbids. */
  find(locator: readonly number[]): { tensor: ModelTensor; offset: number } | undefined {
    refuseIf(locator.length !== this.bonds.length, 'the locator does not match the rank');
    const places = this.bonds.map((bond, axis) => sectorLists(bond).flat()[locator[axis]]);
    refuseIf(
      places.some((place) => place === undefined),
      'an index is out of range',
    );
    const tensor = this.blockIn(places.map(({ sector }) => sector));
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
      tensor: permuted(tensor, axes.length === 0 ? [0] : axes),
    }));
    refuseIf(this.symmetric && (rowrank === 0 || rowrank === axes.length), 'the rowrank is out of range');
    const bonds = axes.map((axis) => this.bonds[axis]);
    return new ModelUniTensor(bonds, labels, rowrank === -1 ? this.rowrank : rowrank, blocks).withReordered(
      this.reordered,
    );
  }

  /** The blocks stay the same objects, as a variable may hold one. */
  become(other: ModelUniTensor): void {
    for (const [index, { tensor }] of this.blocks.entries()) tensor.become(other.blocks[index].tensor);
    this.blocks = this.blocks.map(({ tensor }, index) => ({
      tensor,
      qindices: other.blocks[index].qindices,
    }));
    this.bonds = other.bonds;
    this.labels = other.labels;
    this.rowrank = other.rowrank;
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

export function zeroBlock(dtype: DtypeName, shape: readonly number[]): ModelTensor {
  return ModelTensor.of(dtype, shape, new Array<Value>(countOf(shape)).fill(fromReal(0, dtype)));
}
