import type { Scalar, Scope, Value } from '../api/index.js';
import type { Block } from './block.js';
import type { Bond } from './bond.js';
import { contract } from './contract.js';
import { type Element, elementOf, forbiddenError } from './element.js';
import { combine, dagger, toDense } from './elementwise.js';
import { checkRowrank, isSymmetric } from './legs.js';
import { isBetween, sameItems, show } from './lists.js';
import { checkIntact, findBlock, mapBlocks, type Parts, scoped, tensorsOf } from './parts.js';
import { commonDtype, homeDevice } from './promotion.js';
import { permuted, relabelled } from './rearrange.js';
import { norm, trace } from './reductions.js';
import { blockShape, locate, type Qindices } from './sectors.js';

/** A block's place in the list of blocks, or its sector on each bond. */
export type BlockKey = number | Qindices;

/** A tensor with labelled bonds, which stores only the blocks that their symmetries allow. */
export class UniTensor<B extends Block<B>> {
  // Not #private, so that a Scope which looks through an object's fields finds the blocks.
  private parts: Parts<B>;

  constructor(parts: Parts<B>) {
    this.parts = parts;
  }

  labels(): string[] {
    return [...this.parts.labels];
  }

  bonds(): Bond[] {
    return [...this.parts.bonds];
  }

  shape(): number[] {
    return this.parts.bonds.map(({ dim }) => dim);
  }

  rank(): number {
    return this.parts.bonds.length;
  }

  rowrank(): number {
    return this.parts.rowrank;
  }

  /** With blocks of several dtypes, the one that they promote to. */
  dtype(): number {
    return commonDtype(this.parts);
  }

  /** With blocks on several devices, that of the first. */
  device(): number {
    return homeDevice(this.parts);
  }

  /** Whether the bonds carry a symmetry. */
  is_blockform(): boolean {
    return isSymmetric(this.parts);
  }

  is_contiguous(): boolean {
    return tensorsOf(this.parts).every((tensor) => tensor.is_contiguous());
  }

  Nblocks(): number {
    return this.parts.blocks.length;
  }

  get_qindices(index: number): number[] {
    return [...this.parts.blocks[this.#blockIndex('get_qindices', index)].qindices];
  }

  /** A copy of the block. */
  get_block(key: BlockKey = 0): B {
    return this.parts.blocks[this.#blockIndex('get_block', key)].tensor.clone();
  }

  /** The block itself. */
  get_block_(key: BlockKey = 0): B {
    return this.parts.blocks[this.#blockIndex('get_block_', key)].tensor;
  }

  /** Replaces a block by a copy of `source`. Only with `mixed` may it bring another dtype or device. */
  put_block(source: B, key: BlockKey = 0, { mixed = false }: { readonly mixed?: boolean } = {}): void {
    const call = 'UniTensor.put_block';
    const { bonds, blocks, design } = this.parts;
    const index = this.#blockIndex('put_block', key);
    const { qindices, tensor } = blocks[index];
    if (!(source instanceof design.Tensor))
      throw new TypeError(`${call}: needs a Tensor of the same design.`);
    const shape = blockShape(bonds, qindices);
    if (!sameItems(source.shape(), shape)) {
      throw new RangeError(
        `${call}: block ${index} has shape ${show(shape)}, but got ${show(source.shape())}.`,
      );
    }
    if (!mixed && (source.dtype() !== tensor.dtype() || source.device() !== tensor.device())) {
      throw new TypeError(
        `${call}: block ${index} is ${this.#kindOf(tensor)}, but got ${this.#kindOf(source)}. ` +
          'Convert it, or pass { mixed: true }.',
      );
    }
    this.parts = { ...this.parts, blocks: blocks.with(index, { qindices, tensor: source.clone() }) };
  }

  exists(locator: readonly number[]): boolean {
    return this.#locate('exists', locator) !== undefined;
  }

  at(locator: readonly number[]): Element {
    const place = this.#locate('at', locator);
    return elementOf(place?.tensor.at(place.inner), [...locator]);
  }

  set_at(locator: readonly number[], value: Scalar | Value): void {
    const place = this.#locate('set_at', locator);
    if (!place) throw forbiddenError('UniTensor.set_at', locator);
    place.tensor.set_at(place.inner, value);
  }

  /** New labels for all the bonds, or for those in `old`. Shares memory. */
  relabel(labels: readonly string[]): UniTensor<B>;
  relabel(old: readonly string[], labels: readonly string[]): UniTensor<B>;
  relabel(first: readonly string[], second?: readonly string[]): UniTensor<B> {
    const [old, fresh] = second ? [first, second] : [this.parts.labels, first];
    return this.#derive('relabel', (parts, call) => relabelled(call, parts, old, fresh));
  }

  /** Shares memory. */
  permute(labels: readonly string[], rowrank?: number): UniTensor<B> {
    return this.#derive('permute', (parts, call) => {
      const rows = this.#checkedRowrank(call, rowrank);
      return { ...permuted(call, parts, labels, 'permute'), rowrank: rows };
    });
  }

  permute_(labels: readonly string[], rowrank?: number): this {
    const call = 'UniTensor.permute_';
    checkIntact(call, this.parts);
    // Cytnx has already permuted when it refuses a rowrank, and a design that is faithful to it does the same.
    if (!this.parts.design.refusals_may_mutate) this.#checkedRowrank(call, rowrank);
    this.parts = permuted(call, this.parts, labels, 'permute_');
    this.parts = { ...this.parts, rowrank: this.#checkedRowrank(call, rowrank) };
    return this;
  }

  /** This very UniTensor if there is nothing to do, and otherwise a copy. So too `astype` and `to`. */
  contiguous(): UniTensor<B> {
    return this.#convert(
      'contiguous',
      (tensor) => tensor.is_contiguous(),
      (tensor) => tensor.contiguous(),
    );
  }

  astype(dtype: number): UniTensor<B> {
    return this.#convert(
      'astype',
      (tensor) => tensor.dtype() === dtype,
      (tensor) => tensor.astype(dtype),
    );
  }

  to(device: number): UniTensor<B> {
    return this.#convert(
      'to',
      (tensor) => tensor.device() === device,
      (tensor) => tensor.to(device),
    );
  }

  clone(): UniTensor<B> {
    return this.#map('clone', (tensor) => tensor.clone());
  }

  to_dense(): UniTensor<B> {
    return this.#derive('to_dense', toDense);
  }

  Add(other: UniTensor<B>): UniTensor<B> {
    return this.#derive('Add', (parts, call) => combine('Add', parts, this.#operand(call, other)));
  }

  Sub(other: UniTensor<B>): UniTensor<B> {
    return this.#derive('Sub', (parts, call) => combine('Sub', parts, this.#operand(call, other)));
  }

  Mul(factor: Scalar | Value): UniTensor<B> {
    return this.#map('Mul', (tensor) => tensor.Mul(factor));
  }

  Conj(): UniTensor<B> {
    return this.#map('Conj', (tensor) => tensor.Conj());
  }

  Dagger(): UniTensor<B> {
    return this.#derive('Dagger', dagger);
  }

  /** A tensor of shape [1]. */
  Norm(): B {
    checkIntact('UniTensor.Norm', this.parts);
    return scoped(
      this.parts.design,
      () => norm(this.parts),
      (result) => [result],
    );
  }

  Trace(firstLabel: string, secondLabel: string): UniTensor<B> {
    return this.#derive('Trace', (parts) => trace(parts, firstLabel, secondLabel));
  }

  contract(other: UniTensor<B>): UniTensor<B> {
    return this.#derive('contract', (parts, call) => contract(parts, this.#operand(call, other)));
  }

  /** Hands the blocks on to the scope around `scope`. */
  keep(scope: Scope): this {
    for (const tensor of tensorsOf(this.parts)) scope.keep(tensor);
    return this;
  }

  toString(): string {
    const { bonds, labels, rowrank, blocks } = this.parts;
    return [
      `UniTensor of rank ${bonds.length}, rowrank ${rowrank}`,
      ...bonds.map((bond, axis) => `  ${show(labels[axis])}: ${bond}`),
      ...blocks.map(
        ({ qindices, tensor }) =>
          `  block ${show(qindices)}: ${show(tensor.shape())} ${this.#kindOf(tensor)}`,
      ),
    ].join('\n');
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }

  #kindOf(tensor: B): string {
    return `${this.parts.design.Type.getname(tensor.dtype())} on device ${tensor.device()}`;
  }

  #derive(method: string, make: (parts: Parts<B>, call: string) => Parts<B>): UniTensor<B> {
    const call = `UniTensor.${method}`;
    checkIntact(call, this.parts);
    return new UniTensor(scoped(this.parts.design, () => make(this.parts, call), tensorsOf));
  }

  #map(method: string, change: (tensor: B) => B): UniTensor<B> {
    return this.#derive(method, (parts) => mapBlocks(parts, change));
  }

  #convert(method: string, isDone: (tensor: B) => boolean, convert: (tensor: B) => B): UniTensor<B> {
    if (tensorsOf(this.parts).every(isDone)) return this;
    return this.#map(method, (tensor) => (isDone(tensor) ? tensor.clone() : convert(tensor)));
  }

  #operand(call: string, other: UniTensor<B>): Parts<B> {
    if (!(other instanceof UniTensor) || other.parts.design.Tensor !== this.parts.design.Tensor) {
      throw new TypeError(`${call}: needs a UniTensor over the same design.`);
    }
    checkIntact(call, other.parts);
    return other.parts;
  }

  /** As in Cytnx, a permuted block UniTensor keeps a row and a column. */
  #checkedRowrank(call: string, rowrank: number | undefined): number {
    if (rowrank === undefined || rowrank === -1) return this.rowrank();
    const margin = this.is_blockform() ? 1 : 0;
    checkRowrank(call, rowrank, margin, this.rank() - margin);
    return rowrank;
  }

  #blockIndex(method: string, key: BlockKey): number {
    const index = typeof key === 'object' ? findBlock(this.parts, key) : key;
    if (isBetween(index, 0, this.Nblocks() - 1)) return index;
    throw new RangeError(
      `UniTensor.${method}: there is no block ${show(key)} among the ${this.Nblocks()} that exist.`,
    );
  }

  #locate(method: string, locator: readonly number[]): { tensor: B; inner: readonly number[] } | undefined {
    const call = `UniTensor.${method}`;
    const { qindices, inner } = locate(call, this.parts.bonds, locator);
    const index = findBlock(this.parts, qindices);
    if (index < 0) return undefined;
    checkIntact(call, this.parts, [index]);
    return { tensor: this.parts.blocks[index].tensor, inner };
  }
}
