// Over the modern design the same calls also take TypedTensors and TypedUniTensors, and answer in kind.
import type { Complex } from '../api/index.js';
import type * as modern from '../modern/index.js';
import type {
  ComplexDouble,
  ComplexDtype,
  Double,
  Dtype,
  Promote,
  Tensor,
  TypedTensor,
} from '../modern/index.js';
import type { Combinable, InexactOf, PartOf } from '../modern/typed/types.js';
import { type TypedDesign, TypedUniTensor } from '../unitensor/typed.js';
import { typedUniTensorsOver } from '../unitensor/typed-makers.js';
import { UniTensor } from '../unitensor/unitensor.js';
import type { LanczosOptions, LinearOperator } from './lanczos.js';

export type ModernDesign = TypedDesign & Pick<typeof modern, 'TypedTensor'>;

interface Classes<D extends Dtype> {
  readonly tensor: TypedTensor<D>;
  readonly unitensor: TypedUniTensor<D>;
}
type Class = keyof Classes<Dtype>;
type Inexact<C extends Class, D extends Dtype> = Classes<InexactOf<D>>[C];
type Real<C extends Class, D extends Dtype> = Classes<PartOf<InexactOf<D>>>[C];
type Factors<C extends Class, D extends Dtype> = [S: Real<C, D>, U: Inexact<C, D>, vT: Inexact<C, D>];
type RealExponential<D extends Dtype> = string extends D['name']
  ? Dtype
  : D extends ComplexDtype
    ? D
    : Double;
type WithoutFactors =
  | [err: number | undefined, is_UvT: false, return_err?: number | boolean, mindim?: number]
  | [
      min_blockdim: readonly number[],
      err: number | undefined,
      is_UvT: false,
      return_err?: number | boolean,
      mindim?: number,
    ];
type WithFactors =
  | [err?: number, is_UvT?: true, return_err?: number | boolean, mindim?: number]
  | [
      min_blockdim: readonly number[],
      err?: number,
      is_UvT?: true,
      return_err?: number | boolean,
      mindim?: number,
    ];

interface Decompositions<C extends Class> {
  Svd<D extends Dtype>(Tin: Classes<D>[C], is_UvT?: true): Factors<C, D>;
  Svd<D extends Dtype>(Tin: Classes<D>[C], is_UvT: false): [S: Real<C, D>];
  Svd_truncate<D extends Dtype>(
    Tin: Classes<D>[C],
    keepdim: number,
    ...rest: WithFactors
  ): [...Factors<C, D>, ...dropped: Real<C, D>[]];
  Svd_truncate<D extends Dtype>(Tin: Classes<D>[C], keepdim: number, ...rest: WithoutFactors): Real<C, D>[];
  Qr<D extends Dtype>(Tin: Classes<D>[C], is_tau?: boolean): Inexact<C, D>[];
  Eigh<D extends Dtype>(Tin: Classes<D>[C], is_V?: true, row_v?: boolean): [e: Real<C, D>, V: Inexact<C, D>];
  Eigh<D extends Dtype>(Tin: Classes<D>[C], is_V: false, row_v?: boolean): [e: Real<C, D>];
  ExpH<D extends Dtype>(Tin: Classes<D>[C], a?: number, b?: number): Classes<RealExponential<D>>[C];
  ExpH(Tin: Classes<Dtype>[C], a: Complex, b?: number | Complex): Classes<ComplexDouble>[C];
  ExpH(Tin: Classes<Dtype>[C], a: number, b: Complex): Classes<ComplexDouble>[C];
  Lanczos<D extends Dtype<string, 'float' | 'complex'>>(
    Hop: LinearOperator<Classes<NoInfer<D>>[C]>,
    Tin: Classes<D>[C],
    ...options: LanczosOptions
  ): [e: Classes<PartOf<D>>[C], ...v: Classes<D>[C][]];
}

type Product<Flags extends unknown[] = []> = <D extends Dtype, E extends Dtype>(
  T1: TypedTensor<D>,
  T2: TypedTensor<E> & Combinable<D, TypedTensor<E>>,
  ...flags: Flags
) => TypedTensor<Promote<D, E>>;

interface OtherCalls {
  Contract<D extends Dtype, E extends Dtype>(
    Tl: TypedUniTensor<D>,
    Tr: TypedUniTensor<E>,
  ): TypedUniTensor<Promote<D, E>>;
  Contract<D extends Dtype>(
    TNs: readonly TypedUniTensor<D>[],
    order?: string,
    optimal?: boolean,
  ): TypedUniTensor<D>;
  Contract(TNs: readonly TypedUniTensor[], order?: string, optimal?: boolean): TypedUniTensor;
  InvM<D extends Dtype>(Tin: TypedTensor<D>): TypedTensor<InexactOf<D>>;
  Det<D extends Dtype>(Tin: TypedTensor<D>): TypedTensor<InexactOf<D>>;
  Diag<D extends Dtype>(Tin: TypedTensor<D>): TypedTensor<D>;
  readonly Kron: Product<[Tl_pad_left?: boolean, Tr_pad_left?: boolean]>;
  readonly Outer: Product;
  readonly Dot: Product;
  readonly Vectordot: Product<[is_conj?: boolean]>;
}

export type TypedLinalg = Decompositions<'tensor'> & Decompositions<'unitensor'> & OtherCalls;

export const isModern = (design: object): design is ModernDesign =>
  'TypedTensor' in design && 'narrow' in design;

/** Lets an untyped call take typed arguments. Its results are then typed too, and so are the states of an operator. */
export function takingTyped(
  design: ModernDesign,
  call: (...args: unknown[]) => unknown,
): (...args: unknown[]) => unknown {
  const isTyped = (value: unknown): value is TypedTensor | TypedUniTensor =>
    value instanceof design.TypedTensor || value instanceof TypedUniTensor;
  const typedTensor = (tensor: Tensor): TypedTensor =>
    design.matchDtype(tensor, { otherwise: (typed) => typed });
  const typed = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(typed);
    if (value instanceof design.Tensor) return typedTensor(value);
    if (!(value instanceof UniTensor)) return value;
    return typedUniTensorsOver(design).narrow(value, typedTensor(value.get_block_()).dtype);
  };
  const untyped = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(untyped);
    if (isTyped(value)) return value.untyped();
    if (typeof value === 'function') return (state: unknown) => untyped(value(typed(state)));
    const matvec = typeof value === 'object' && value && 'matvec' in value && value.matvec;
    return typeof matvec === 'function' ? untyped(matvec.bind(value)) : value;
  };
  return (...args) => (args.flat().some(isTyped) ? typed(call(...args.map(untyped))) : call(...args));
}
