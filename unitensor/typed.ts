// The typed face. It takes only types from modern/, and leaves all the work to the one UniTensor.

import type { Scope, Value } from '../api/index.js';
import type * as modern from '../modern/index.js';
import type { Constant, Dtype, ElementOf, Promote, Tensor, TypedTensor } from '../modern/index.js';
import type { CastTarget, Combinable, InexactOf, PartOf, ResultOf } from '../modern/typed/types.js';
import { limitArguments } from '../support/arguments.js';
import type { Tolerance } from '../support/closeness.js';
import { flagIn, refuseBrackets } from './arguments.js';
import type { BlockDesign } from './block.js';
import type { Bond } from './bond.js';
import type { BondKey } from './legs.js';
import { range } from './lists.js';
import type { Relabelling } from './rearrange.js';
import type { Reshaping } from './reshape.js';
import type { BlockKey, UniTensor } from './unitensor.js';

/** The modern design's module. */
export type TypedDesign = BlockDesign<Tensor> &
  Pick<typeof modern, 'Type' | 'Scalar' | 'Constant' | 'narrow' | 'matchDtype'>;

/** A TypedUniTensor of dtype E, provided that D and E have a common dtype. */
type Partner<D extends Dtype, E extends Dtype> = TypedUniTensor<E> & Combinable<D, TypedTensor<E>>;

export interface TypedMatching {
  /** Pairs the bonds by label and keeps the labels, where the default pairs them by position and numbers them. */
  readonly byLabel?: boolean;
}

/** For `this`, in a method that only these kinds of dtype have. */
type OfKind<D extends Dtype, Kind> = TypedUniTensor<D> & { readonly dtype: { readonly kind: Kind } };

/** Other blocks on the same memory, so that nothing done in place to one UniTensor's blocks reaches the other's. */
export const viewOf = (source: UniTensor<Tensor>): UniTensor<Tensor> => source.relabel(source.labels());

/** A UniTensor whose blocks are TypedTensors of one dtype, which the compiler knows. */
export class TypedUniTensor<D extends Dtype = Dtype> {
  constructor(
    private readonly design: TypedDesign,
    private readonly inner: UniTensor<Tensor>,
    readonly dtype: D,
  ) {}

  get name(): string {
    return this.inner.name();
  }

  get isDiagonal(): boolean {
    return this.inner.is_diag();
  }

  get labels(): readonly string[] {
    return this.inner.labels();
  }

  get bonds(): readonly Bond[] {
    return this.inner.bonds();
  }

  get shape(): readonly number[] {
    return this.inner.shape();
  }

  get rowrank(): number {
    return this.inner.rowrank();
  }

  get device(): number {
    return this.inner.device();
  }

  /** The same memory under the untyped API. */
  untyped(): UniTensor<Tensor> {
    return viewOf(this.inner);
  }

  /** A view, so `block(0).assign(source)` fills it. */
  block(key: BlockKey = 0): TypedTensor<D> {
    return this.design.narrow(this.inner.get_block_(key), this.dtype);
  }

  blocks(): [qindices: number[], block: TypedTensor<D>][] {
    return range(this.inner.Nblocks()).map((index) => [this.inner.get_qindices(index), this.block(index)]);
  }

  /** Undefined where symmetry forbids the element. */
  get(...locator: number[]): ElementOf<D> | undefined {
    const element = this.inner.at(locator);
    // biome-ignore lint/nursery/noUnsafeTypeAssertion: every block has dtype D
    return element.exists() ? (element.value() as ElementOf<D>) : undefined;
  }

  /** `set(i, j, value)` */
  set(...args: [...locator: number[], value: ElementOf<D>]): void {
    // biome-ignore lint/nursery/noUnsafeTypeAssertion: the signature says so, and set_at checks both
    const [locator, value] = [args.slice(0, -1), args.at(-1)] as [number[], Value];
    this.inner.set_at(locator, value);
  }

  item(): ElementOf<D> {
    // biome-ignore lint/nursery/noUnsafeTypeAssertion: every block has dtype D
    return this.inner.item().value() as ElementOf<D>;
  }

  /** In place, with random numbers from `low` up to `high`. */
  fillUniform(
    this: OfKind<D, 'float' | 'complex'>,
    low?: number,
    high?: number,
    seed?: number,
  ): TypedUniTensor<D> {
    this.inner.uniform_(low, high, seed);
    return this;
  }

  fillNormal(
    this: OfKind<D, 'float' | 'complex'>,
    mean?: number,
    std?: number,
    seed?: number,
  ): TypedUniTensor<D> {
    this.inner.normal_(mean, std, seed);
    return this;
  }

  relabel(...labels: Relabelling): TypedUniTensor<D> {
    return this.#wrap(this.inner.relabel(...labels));
  }

  withName(name: string): TypedUniTensor<D> {
    return this.#wrap(viewOf(this.inner).set_name(name));
  }

  withRowrank(rowrank: number): TypedUniTensor<D> {
    return this.#wrap(this.inner.set_rowrank(rowrank));
  }

  permute(order: readonly BondKey[], rowrank?: number): TypedUniTensor<D> {
    return this.#wrap(this.inner.permute(order, rowrank));
  }

  reshape(...shape: Reshaping): TypedUniTensor<D> {
    return this.#wrap(this.inner.reshape(...shape));
  }

  /** Leaves this UniTensor as it is, as the typed API never changes a shape in place. */
  combineBonds(bonds: readonly BondKey[], force?: boolean): TypedUniTensor<D> {
    return this.#wrap(viewOf(this.inner).combineBonds(bonds, force));
  }

  truncate(bond: BondKey, dim: number): TypedUniTensor<D> {
    return this.#wrap(this.inner.truncate(bond, dim));
  }

  contiguous(): TypedUniTensor<D> {
    return this.#wrap(this.inner.contiguous());
  }

  clone(): TypedUniTensor<D> {
    return this.#wrap(this.inner.clone());
  }

  astype<To extends Dtype>(dtype: To & CastTarget<D>): TypedUniTensor<To> {
    return this.#wrap(this.inner.astype(this.design.Type.of(dtype)));
  }

  to(device: number): TypedUniTensor<D> {
    return this.#wrap(this.inner.to(device));
  }

  toDense(): TypedUniTensor<D> {
    return this.#wrap(this.inner.to_dense());
  }

  add<E extends Dtype>(other: Partner<D, E>, options?: TypedMatching): TypedUniTensor<Promote<D, E>> {
    const by_label = flagIn('TypedUniTensor.add', options, 'byLabel');
    return this.#wrap(this.inner.Add(this.#operand('add', other), { by_label }));
  }

  sub<E extends Dtype>(other: Partner<D, E>, options?: TypedMatching): TypedUniTensor<Promote<D, E>> {
    const by_label = flagIn('TypedUniTensor.sub', options, 'byLabel');
    return this.#wrap(this.inner.Sub(this.#operand('sub', other), { by_label }));
  }

  mul<F extends Constant | Value>(factor: F & Combinable<D, F>): TypedUniTensor<ResultOf<D, F>>;
  mul(factor: Constant | Value): TypedUniTensor {
    return this.#wrap(this.inner.Mul(this.#number(factor)));
  }

  div<F extends Constant | Value>(divisor: F & Combinable<D, F>): TypedUniTensor<ResultOf<D, F>>;
  div(divisor: Constant | Value): TypedUniTensor {
    return this.#wrap(this.inner.Div(this.#number(divisor)));
  }

  pow(exponent: number): TypedUniTensor<InexactOf<D>> {
    return this.#wrap(this.inner.Pow(exponent));
  }

  inv(clip?: number): TypedUniTensor<InexactOf<D>> {
    return this.#wrap(this.inner.Inv(clip));
  }

  normalize(): TypedUniTensor<InexactOf<D>> {
    return this.#wrap(this.inner.normalize());
  }

  conj(): TypedUniTensor<D> {
    return this.#wrap(this.inner.Conj());
  }

  dagger(): TypedUniTensor<D> {
    return this.#wrap(this.inner.Dagger());
  }

  norm(): TypedTensor<PartOf<InexactOf<D>>> {
    const norm = this.inner.Norm();
    return this.design.narrow(norm, dtypeOf(this.design, norm));
  }

  trace(
    this: OfKind<D, Exclude<Dtype['kind'], 'bool'>>,
    first?: BondKey,
    second?: BondKey,
  ): TypedUniTensor<D> {
    return this.#wrap<D>(this.inner.Trace(first, second));
  }

  contract<E extends Dtype>(other: Partner<D, E>): TypedUniTensor<Promote<D, E>> {
    return this.#wrap(this.inner.contract(this.#operand('contract', other)));
  }

  equals(other: TypedUniTensor): boolean {
    return this.inner.equals(this.#operand('equals', other));
  }

  allclose(other: TypedUniTensor, tolerance?: Tolerance): boolean {
    return this.inner.allclose(this.#operand('allclose', other), tolerance);
  }

  /** Writes a .cytnx file. Without a path, returns its bytes. */
  save(): Uint8Array;
  save(path: string): void;
  save(path?: string): Uint8Array | undefined {
    if (path === undefined) return this.inner.Save();
    this.inner.Save(path);
    return undefined;
  }

  /** Hands the blocks on to the scope around `scope`. */
  keep(scope: Scope): this {
    this.inner.keep(scope);
    return this;
  }

  toJSON(): object {
    return this.inner.toJSON();
  }

  toString(): string {
    return `Typed${this.inner}`;
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }

  #wrap<Result extends Dtype>(inner: UniTensor<Tensor>): TypedUniTensor<Result> {
    return new TypedUniTensor(this.design, inner, dtypeOf<Result>(this.design, inner.get_block_()));
  }

  #number(number: Constant | Value): modern.Scalar | Value {
    const { Constant, Scalar, Type } = this.design;
    return number instanceof Constant ? new Scalar(number.value, Type.of(number.dtype)) : number;
  }

  #operand(method: string, other: TypedUniTensor): UniTensor<Tensor> {
    if (other instanceof TypedUniTensor) return other.inner;
    throw new TypeError(`TypedUniTensor.${method}: needs a TypedUniTensor. Use narrow on an untyped one.`);
  }
}

refuseBrackets('TypedUniTensor', TypedUniTensor.prototype, 'get(i, j) and set(i, j, value)');
limitArguments('TypedUniTensor', TypedUniTensor, {
  block: 1,
  get: Number.POSITIVE_INFINITY,
  set: Number.POSITIVE_INFINITY,
  relabel: 2,
  reshape: Number.POSITIVE_INFINITY,
});

function dtypeOf<D extends Dtype>(design: TypedDesign, tensor: Tensor): D {
  // biome-ignore lint/nursery/noUnsafeTypeAssertion: callers state it with TypedTensor's own result types
  return design.matchDtype(tensor, { otherwise: ({ dtype }) => dtype }) as D;
}
