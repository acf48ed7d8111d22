// The typed face. It takes only types from modern/, and leaves all the work to the one UniTensor.
import type { Value } from '../api/index.js';
import type * as modern from '../modern/index.js';
import type { Constant, Dtype, ElementOf, Promote, Tensor, TypedTensor } from '../modern/index.js';
import type { CastTarget, Combinable, InexactOf, PartOf, ResultOf } from '../modern/typed/types.js';
import type { BlockDesign } from './block.js';
import type { Bond } from './bond.js';
import { range } from './lists.js';
import type { BlockKey, UniTensor } from './unitensor.js';

/** The modern design's module. */
export type TypedDesign = BlockDesign<Tensor> &
  Pick<typeof modern, 'Type' | 'Scalar' | 'Constant' | 'narrow' | 'matchDtype'>;

/** A TypedUniTensor of dtype E, provided that D and E have a common dtype. */
type Partner<D extends Dtype, E extends Dtype> = TypedUniTensor<E> & Combinable<D, TypedTensor<E>>;

/** Other blocks on the same memory, so that nothing done in place to one UniTensor's blocks reaches the other's. */
export const viewOf = (source: UniTensor<Tensor>): UniTensor<Tensor> => source.relabel(source.labels());

/** A UniTensor whose blocks are TypedTensors of one dtype, which the compiler knows. */
export class TypedUniTensor<D extends Dtype = Dtype> {
  constructor(
    private readonly design: TypedDesign,
    private readonly inner: UniTensor<Tensor>,
    readonly dtype: D,
  ) {}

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

  relabel(labels: readonly string[]): TypedUniTensor<D>;
  relabel(old: readonly string[], labels: readonly string[]): TypedUniTensor<D>;
  relabel(first: readonly string[], second?: readonly string[]): TypedUniTensor<D> {
    return this.#wrap(second ? this.inner.relabel(first, second) : this.inner.relabel(first));
  }

  permute(labels: readonly string[], rowrank?: number): TypedUniTensor<D> {
    return this.#wrap(this.inner.permute(labels, rowrank));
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

  add<E extends Dtype>(other: Partner<D, E>): TypedUniTensor<Promote<D, E>> {
    return this.#wrap(this.inner.Add(this.#operand('add', other)));
  }

  sub<E extends Dtype>(other: Partner<D, E>): TypedUniTensor<Promote<D, E>> {
    return this.#wrap(this.inner.Sub(this.#operand('sub', other)));
  }

  mul<F extends Constant | Value>(factor: F & Combinable<D, F>): TypedUniTensor<ResultOf<D, F>>;
  mul(factor: Constant | Value): TypedUniTensor {
    const { Constant, Scalar, Type } = this.design;
    const operand = factor instanceof Constant ? new Scalar(factor.value, Type.of(factor.dtype)) : factor;
    return this.#wrap(this.inner.Mul(operand));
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
    this: TypedUniTensor<D> & { readonly dtype: { readonly kind: Exclude<Dtype['kind'], 'bool'> } },
    firstLabel: string,
    secondLabel: string,
  ): TypedUniTensor<D> {
    return this.#wrap<D>(this.inner.Trace(firstLabel, secondLabel));
  }

  contract<E extends Dtype>(other: Partner<D, E>): TypedUniTensor<Promote<D, E>> {
    using scope = new this.design.Scope();
    // Views take the reordering of memory, so that blocks handed out earlier still show their UniTensor.
    const result = viewOf(this.inner).contract(viewOf(this.#operand('contract', other)));
    return this.#wrap(result.keep(scope));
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

  #operand(method: string, other: TypedUniTensor): UniTensor<Tensor> {
    if (other instanceof TypedUniTensor) return other.inner;
    throw new TypeError(`TypedUniTensor.${method}: needs a TypedUniTensor. Use narrow on an untyped one.`);
  }
}

function dtypeOf<D extends Dtype>(design: TypedDesign, tensor: Tensor): D {
  // biome-ignore lint/nursery/noUnsafeTypeAssertion: callers state it with TypedTensor's own result types
  return design.matchDtype(tensor, { otherwise: ({ dtype }) => dtype }) as D;
}
