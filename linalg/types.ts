// The calls, with Cytnx's Python names, arguments and defaults. docs/tensor-networks.md has their conventions.
import type { Scalar, Value } from '../api/index.js';
import type { Block } from '../unitensor/block.js';
import type { UniTensor } from '../unitensor/unitensor.js';
import type { LanczosOptions, LinearOperator } from './lanczos.js';
import type { TruncateArguments } from './svd.js';

/** The calls that take a Tensor or a UniTensor, and answer in the same class. */
interface Decompositions<X> {
  /** `[S, U, vT]`, thin, with the values descending in each sector. */
  Svd(Tin: X, is_UvT?: boolean): X[];
  /** `[S, U, vT]` with at most `keepdim` values and none below `err`, and then what was dropped if `return_err` asks. */
  Svd_truncate(Tin: X, keepdim: number, ...rest: TruncateArguments): X[];
  /** `[Q, R]`, thin. */
  Qr(Tin: X, is_tau?: boolean): X[];
  /** `[e, V]` of the Hermitian matrix with this lower triangle, with `e` ascending in each sector. */
  Eigh(Tin: X, is_V?: boolean, row_v?: boolean): X[];
  /** exp(a Tin + b) of the Hermitian matrix with this lower triangle. */
  ExpH(Tin: X, a?: Scalar | Value, b?: Scalar | Value): X;
  /** `[e, v]`, the lowest state of a Hermitian function, searched from `Tin`. */
  Lanczos(Hop: LinearOperator<X>, Tin: X, ...options: LanczosOptions): X[];
}

interface Contractions<X> {
  /** Contracts equal labels, in a cheap order unless `order` gives one by names, as in `'((A,B),C)'`. */
  Contract(TNs: readonly X[], order?: string, optimal?: boolean): X;
  Contract(Tl: X, Tr: X, cacheL?: boolean, cacheR?: boolean): X;
}

interface TensorCalls<T> {
  InvM(Tin: T): T;
  /** Of shape `[1]`. */
  Det(Tin: T): T;
  /** The lower rank is padded with axes of length 1, on the right unless its flag is set. */
  Kron(T1: T, T2: T, Tl_pad_left?: boolean, Tr_pad_left?: boolean): T;
  Outer(T1: T, T2: T): T;
  /** Of two matrices, or of a tensor's last axis and a vector. */
  Dot(T1: T, T2: T): T;
  /** Of shape `[1]`. `is_conj` conjugates the first vector. */
  Vectordot(T1: T, T2: T, is_conj?: boolean): T;
  /** The diagonal matrix of a vector, or the diagonal of a square matrix. */
  Diag(Tin: T): T;
}

export type Linalg<T extends Block<T>> = Decompositions<T> &
  Decompositions<UniTensor<T>> &
  Contractions<UniTensor<T>> &
  TensorCalls<T>;
