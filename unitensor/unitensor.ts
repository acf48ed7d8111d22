import type { Scalar, Scope, Value } from '../api/index.js';
import { limitArguments } from '../support/arguments.js';
import { closeValue, sameValue, type Tolerance } from '../support/closeness.js';
import { refusalOf } from '../support/refusal.js';
import { checkFlag, flagIn, refuseBrackets } from './arguments.js';
import type { Block } from './block.js';
import type { Bond } from './bond.js';
import { matches } from './compare.js';
import { contract, leftOutOfOrder } from './contract.js';
import { type Element, forbiddenError, ReadElement } from './element.js';
import { combine, dagger, inverted, normalized, toDense } from './elementwise.js';
import { save } from './files/save.js';
import { axisOf, type BondKey, checkRowrank, isSymmetric } from './legs.js';
import { isBetween, sameItems, show } from './lists.js';
import { checkBlock, checkIntact, mapBlocks, type Parts, scoped, tensorsOf } from './parts.js';
import { checkInexact, commonDtype, homeDevice } from './promotion.js';
import { drawn, normal, uniform } from './random.js';
import { newLabels, permutationOf, permuted, type Relabelling, viewed } from './rearrange.js';
import { norm, trace } from './reductions.js';
import { combined, type Reshaping, reshaped, truncated } from './reshape.js';
import { locate, type Qindices } from './sectors.js';

/** A block's place in the list of blocks, or its sector on each bond. */
export type BlockKey = number | Qindices;

type Change<B> = (parts: Parts<B>, call: string) => Parts<B>;

export interface Matching {
  /** Pairs the bonds by label and keeps the labels, where the default pairs them by position and numbers them. */
  readonly by_label?: boolean;
}

/** A tensor with labelled bonds, which stores only the blocks that their symmetries allow. */
export class UniTensor<B extends Block<B>> {
  // Not #private, so that deep equality, and a Scope which looks through an object's fields, find the blocks.
  private parts: Parts<B>;
  /**
   * Cytnx's `contract` reorders its operands in memory, so that their `contiguous()` is then a copy. Programs can
   * tell, so it stays a copy where nothing has moved. Views and elementwise results inherit this, as they do a layout.
   */
  #countsAsReordered = false;

  constructor(parts: Parts<B>) {
    this.parts = parts;
  }

  name(): string {
    return this.parts.name;
  }

  set_name(name: string): this {
    if (typeof name !== 'string')
      throw new TypeError(`UniTensor.set_name: needs a string, not ${show(name)}.`);
    this.parts = { ...this.parts, name };
    return this;
  }

  labels(): string[] {
    return [...this.parts.labels];
  }

  bonds(): Bond[] {
    return [...this.parts.bonds];
  }

  bond(key: BondKey): Bond {
    return this.parts.bonds[axisOf('UniTensor.bond', this.parts, key)];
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

  is_diag(): boolean {
    return this.parts.table.diagonal;
  }

  is_contiguous(): boolean {
    return this.parts.tensors.every((tensor) => tensor.is_contiguous());
  }

  Nblocks(): number {
    return this.parts.tensors.length;
  }

  get_qindices(index: number): number[] {
    return [...this.parts.table.qindices[this.#blockIndex('get_qindices', index)]];
  }

  /** A copy of the block. */
  get_block(key: BlockKey = 0): B {
    return this.parts.tensors[this.#blockIndex('get_block', key)].clone();
  }

  /** The block itself. */
  get_block_(key: BlockKey = 0): B {
    return this.parts.tensors[this.#blockIndex('get_block_', key)];
  }

  /** Replaces a block by a copy of `source`. Only with `mixed` may it bring another dtype or device. */
  put_block(source: B, key: BlockKey = 0, options?: { readonly mixed?: boolean }): void {
    const call = 'UniTensor.put_block';
    const mixed = flagIn(call, options, 'mixed');
    const { table, tensors, design } = this.parts;
    const index = this.#blockIndex('put_block', key);
    const tensor = tensors[index];
    if (!(source instanceof design.Tensor))
      throw new TypeError(`${call}: needs a Tensor of the same design.`);
    const shape = table.shapes[index];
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
    tensors[index] = source.clone();
  }

  exists(locator: readonly number[]): boolean {
    return this.#locate('exists', locator) !== undefined;
  }

  at(locator: readonly number[]): Element {
    const place = this.#locate('at', locator);
    return new ReadElement(place?.tensor.at(place.inner), locator);
  }

  set_at(locator: readonly number[], value: Scalar | Value): void {
    const place = this.#locate('set_at', locator);
    if (!place) throw forbiddenError('UniTensor.set_at', locator);
    place.tensor.set_at(place.inner, value);
  }

  /** The one element of a UniTensor that has no more. */
  item(): Scalar {
    const shape = this.shape();
    const place =
      shape.every((dim) => dim === 1) &&
      this.#locate(
        'item',
        shape.map(() => 0),
      );
    if (!place) throw new RangeError(`UniTensor.item: needs one element, but the shape is ${show(shape)}.`);
    return place.tensor.at(place.inner);
  }

  /** Shares memory, as do `set_rowrank` and `permute`. */
  relabel(...labels: Relabelling): UniTensor<B> {
    const call = 'UniTensor.relabel';
    const parts = partsOf(call, this);
    const fresh = newLabels(call, parts, labels);
    return this.#laidOutAlike(new UniTensor({ ...viewed(parts), labels: fresh }));
  }

  relabel_(...labels: Relabelling): this {
    this.parts = { ...this.parts, labels: newLabels('UniTensor.relabel_', this.parts, labels) };
    return this;
  }

  set_rowrank(rowrank: number): UniTensor<B> {
    const call = 'UniTensor.set_rowrank';
    this.#checkRowrank(call, rowrank, this.is_diag());
    return this.#laidOutAlike(new UniTensor({ ...viewed(partsOf(call, this)), rowrank }));
  }

  set_rowrank_(rowrank: number): this {
    this.#checkRowrank('UniTensor.set_rowrank_', rowrank, this.is_diag());
    this.parts = { ...this.parts, rowrank };
    return this;
  }

  permute(order: readonly BondKey[], rowrank?: number): UniTensor<B> {
    const call = 'UniTensor.permute';
    const parts = partsOf(call, this);
    const rows = this.#permutedRowrank(call, rowrank);
    const view = permuted(parts, permutationOf(call, parts, order), 'permute');
    return this.#laidOutAlike(new UniTensor({ ...view, rowrank: rows }));
  }

  permute_(order: readonly BondKey[], rowrank?: number): this {
    const call = 'UniTensor.permute_';
    const parts = partsOf(call, this);
    // Cytnx has already permuted when it refuses a rowrank, and a design that is faithful to it does the same.
    if (!parts.design.refusals_may_mutate) this.#permutedRowrank(call, rowrank);
    this.parts = permuted(parts, permutationOf(call, parts, order), 'permute_');
    this.parts = { ...this.parts, rowrank: this.#permutedRowrank(call, rowrank) };
    return this;
  }

  /** For bonds with no direction. The result has numbered labels, and by default rowrank 0. */
  reshape(...shape: Reshaping): UniTensor<B> {
    return this.#derive('reshape', (parts, call) => reshaped(call, parts, shape));
  }

  reshape_(...shape: Reshaping): this {
    return this.#become('reshape_', (parts, call) => ({ ...reshaped(call, parts, shape), name: parts.name }));
  }

  /** Makes one bond of several, under the first one's label. It works in place, as in Cytnx. */
  combineBonds(bonds: readonly BondKey[], force = false): this {
    checkFlag('UniTensor.combineBonds', 'force', force);
    this.#become('combineBonds', (parts, call) => combined(call, parts, bonds, force));
    this.#countsAsReordered = false;
    return this;
  }

  /** Keeps the first `dim` indices of a bond. As in Cytnx, with a symmetry `dim` is the sector to remove. */
  truncate(bond: BondKey, dim: number): UniTensor<B> {
    const make: Change<B> = (parts, call) =>
      mapBlocks(truncated(call, parts, bond, dim), (tensor) => tensor.clone());
    return this.#laidOutAlike(this.#derive('truncate', make));
  }

  truncate_(bond: BondKey, dim: number): this {
    return this.#become('truncate_', (parts, call) => truncated(call, parts, bond, dim));
  }

  /** This very UniTensor if there is nothing to do, and otherwise a copy. So too `astype` and `to`. */
  contiguous(): UniTensor<B> {
    if (this.is_contiguous() && !this.#countsAsReordered) return this;
    return this.#derive('contiguous', (parts) =>
      mapBlocks(parts, (tensor) => (tensor.is_contiguous() ? tensor.clone() : tensor.contiguous())),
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

  Add(other: UniTensor<B>, options?: Matching): UniTensor<B> {
    return this.#combine('Add', other, options);
  }

  Sub(other: UniTensor<B>, options?: Matching): UniTensor<B> {
    return this.#combine('Sub', other, options);
  }

  Mul(factor: Scalar | Value): UniTensor<B> {
    return this.#scale('Mul', factor);
  }

  Div(divisor: Scalar | Value): UniTensor<B> {
    return this.#scale('Div', divisor);
  }

  /** Of each stored element, as is `Inv`. */
  Pow(exponent: number): UniTensor<B> {
    return this.#map('Pow', (tensor) => tensor.Pow(exponent));
  }

  /** 1 / x, or 0 where the magnitude of x is at most `clip`. Whole numbers become Double, as in `normalize`. */
  Inv(clip = -1): UniTensor<B> {
    if (typeof clip !== 'number' || Number.isNaN(clip)) {
      throw new TypeError(`UniTensor.Inv: clip must be a number, not ${show(clip)}.`);
    }
    return this.#map('Inv', (tensor) => inverted(this.parts.design, tensor, clip));
  }

  normalize(): UniTensor<B> {
    return this.#laidOutAlike(this.#derive('normalize', normalized));
  }

  normalize_(): this {
    return this.#overwrite('normalize_', (parts, call) => {
      for (const tensor of parts.tensors) checkInexact(call, parts.design, tensor.dtype());
      return normalized(parts, call);
    });
  }

  /** Random numbers from `low` up to `high`, in both parts of a complex element. A seed of -1 picks a fresh one. */
  uniform_(low = 0, high = 1, seed = -1): this {
    return this.#overwrite('uniform_', (parts, call) => drawn(call, parts, uniform(call, low, high), seed));
  }

  normal_(mean = 0, std = 1, seed = -1): this {
    return this.#overwrite('normal_', (parts, call) => drawn(call, parts, normal(call, mean, std), seed));
  }

  Conj(): UniTensor<B> {
    return this.#map('Conj', (tensor) => tensor.Conj());
  }

  Dagger(): UniTensor<B> {
    return this.#laidOutAlike(this.#derive('Dagger', dagger));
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

  Trace(first: BondKey = 0, second: BondKey = 1): UniTensor<B> {
    return this.#derive('Trace', (parts) => trace(parts, first, second));
  }

  contract(other: UniTensor<B>): UniTensor<B> {
    this.#checkOperand('UniTensor.contract', other);
    const result = new UniTensor(contract(this.parts, other.parts));
    const reordered = leftOutOfOrder(this.parts, other.parts, result.parts);
    if (reordered) [this.#countsAsReordered, other.#countsAsReordered] = reordered;
    return result;
  }

  /** Whether the labels, bonds and elements are the same. Dtypes, devices, names and rowranks do not count. */
  equals(other: UniTensor<B>): boolean {
    const call = 'UniTensor.equals';
    return matches(call, partsOf(call, this), this.#operand(call, other), sameValue);
  }

  allclose(other: UniTensor<B>, tolerance?: Tolerance): boolean {
    const call = 'UniTensor.allclose';
    return matches(
      call,
      partsOf(call, this),
      this.#operand(call, other),
      closeValue(tolerance, refusalOf(call)),
    );
  }

  /** Writes a .cytnx file. Without a path, returns its bytes. */
  Save(): Uint8Array;
  Save(path: string): void;
  Save(path?: string): Uint8Array | undefined {
    return save(partsOf('UniTensor.Save', this), path);
  }

  /** Hands the blocks on to the scope around `scope`. */
  keep(scope: Scope): this {
    for (const tensor of this.parts.tensors) scope.keep(tensor);
    return this;
  }

  toJSON(): object {
    const { name, labels, rowrank, bonds, table, tensors } = this.parts;
    const blocks = tensors.map((tensor, index) => ({ qindices: table.qindices[index], tensor }));
    return { name, labels, rowrank, is_diag: table.diagonal, bonds, blocks };
  }

  toString(): string {
    const { name, bonds, labels, rowrank, table, tensors } = this.parts;
    const title = name === '' ? 'UniTensor' : `UniTensor ${show(name)}`;
    return [
      `${title} of rank ${bonds.length}, rowrank ${rowrank}${table.diagonal ? ', diagonal' : ''}`,
      ...bonds.map((bond, axis) => `  ${show(labels[axis])}: ${bond}`),
      ...tensors.map(
        (tensor, index) =>
          `  block ${show(table.qindices[index])}: ${show(tensor.shape())} ${this.#kindOf(tensor)}`,
      ),
    ].join('\n');
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }

  #kindOf(tensor: B): string {
    return `${this.parts.design.Type.getname(tensor.dtype())} on device ${tensor.device()}`;
  }

  #derive(method: string, make: Change<B>): UniTensor<B> {
    const call = `UniTensor.${method}`;
    const parts = partsOf(call, this);
    return new UniTensor(scoped(parts.design, () => make(parts, call), tensorsOf));
  }

  #become(method: string, make: Change<B>): this {
    this.parts = this.#derive(method, make).parts;
    return this;
  }

  /** Writes into the blocks' own memory, once nothing can be refused any more, so that views see it. */
  #overwrite(method: string, make: Change<B>): this {
    const { design, tensors } = this.parts;
    const write = (): void => {
      const source = this.#derive(method, make).parts.tensors;
      for (const [index, tensor] of tensors.entries())
        tensor.set([':'], source[index].astype(tensor.dtype()));
    };
    scoped(design, write, () => []);
    return this;
  }

  #combine(method: 'Add' | 'Sub', other: UniTensor<B>, options: Matching | undefined): UniTensor<B> {
    const make: Change<B> = (parts, call) =>
      combine(method, parts, this.#operand(call, other), flagIn(call, options, 'by_label'));
    return this.#laidOutAlike(this.#derive(method, make));
  }

  #laidOutAlike(result: UniTensor<B>): UniTensor<B> {
    result.#countsAsReordered = this.#countsAsReordered;
    return result;
  }

  #scale(method: 'Mul' | 'Div', number: Scalar | Value): UniTensor<B> {
    if (number instanceof UniTensor) {
      throw new TypeError(`UniTensor.${method}: needs a number, not a UniTensor. Use contract, or item().`);
    }
    return this.#map(method, (tensor) => tensor[method](number)).set_name('');
  }

  #map(method: string, change: (tensor: B) => B): UniTensor<B> {
    return this.#laidOutAlike(this.#derive(method, (parts) => mapBlocks(parts, change)));
  }

  #convert(method: string, isDone: (tensor: B) => boolean, convert: (tensor: B) => B): UniTensor<B> {
    if (this.parts.tensors.every(isDone)) return this;
    return this.#map(method, (tensor) => (isDone(tensor) ? tensor.clone() : convert(tensor)));
  }

  #checkOperand(call: string, other: UniTensor<B>): void {
    if (!(other instanceof UniTensor) || other.parts.design.Tensor !== this.parts.design.Tensor) {
      throw new TypeError(`${call}: needs a UniTensor over the same design.`);
    }
  }

  #operand(call: string, other: UniTensor<B>): Parts<B> {
    this.#checkOperand(call, other);
    return partsOf(call, other);
  }

  #checkRowrank(call: string, rowrank: number, needsRowAndColumn: boolean): void {
    const margin = needsRowAndColumn ? 1 : 0;
    checkRowrank(call, rowrank, margin, this.rank() - margin);
  }

  /** As in Cytnx, a permuted block UniTensor keeps a row and a column. */
  #permutedRowrank(call: string, rowrank: number | undefined): number {
    if (rowrank === undefined || rowrank === -1) return this.rowrank();
    this.#checkRowrank(call, rowrank, this.is_blockform() || this.is_diag());
    return rowrank;
  }

  #blockIndex(method: string, key: BlockKey): number {
    const { table, tensors } = this.parts;
    const index =
      typeof key === 'number'
        ? key
        : Array.isArray(key) && key.every(Number.isInteger)
          ? table.find(key)
          : -1;
    if (isBetween(index, 0, tensors.length - 1)) return index;
    throw new RangeError(
      `UniTensor.${method}: there is no block ${show(key)} among the ${tensors.length} that exist.`,
    );
  }

  /** On a diagonal, `[i]` stands for `[i, i]`. */
  #locate(method: string, locator: readonly number[]): { tensor: B; inner: readonly number[] } | undefined {
    const call = `UniTensor.${method}`;
    const { bonds, table, tensors } = this.parts;
    const isShort = table.diagonal && Array.isArray(locator) && locator.length === 1;
    const { qindices, inner } = locate(call, bonds, isShort ? [locator[0], locator[0]] : locator);
    const index = table.find(qindices);
    if (index < 0 || (table.diagonal && inner[0] !== inner[1])) return undefined;
    checkBlock(call, this.parts, index);
    return { tensor: tensors[index], inner: table.diagonal ? [inner[0]] : inner };
  }
}

refuseBrackets('UniTensor', UniTensor.prototype, 'at(locator) and set_at(locator, value)');
limitArguments('UniTensor', UniTensor, {
  get_block: 1,
  get_block_: 1,
  put_block: 3,
  relabel: 2,
  relabel_: 2,
  reshape: Number.POSITIVE_INFINITY,
  reshape_: Number.POSITIVE_INFINITY,
  combineBonds: 2,
  Inv: 1,
  uniform_: 3,
  normal_: 3,
  Trace: 2,
});

/** A UniTensor's state, once its blocks are known to fit its bonds. For this folder and linalg/. */
export function partsOf<B extends Block<B>>(call: string, unitensor: UniTensor<B>): Parts<B> {
  // biome-ignore lint/complexity/useLiteralKeys: brackets are how TypeScript reaches a private field
  const parts = unitensor['parts'];
  checkIntact(call, parts);
  return parts;
}
