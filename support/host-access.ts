// The faster path that a design may offer UniTensor: its blocks' own memory, and a matrix product on bare arrays.
// Without it, or where it declines, UniTensor goes through the public Tensor API.

/** The key under which a design's Tensor class has its `HostAccess`. */
export const hostAccess: unique symbol = Symbol('hostAccess');

/** A complex element takes two numbers, the real part first. */
export type FloatLanes = Float32Array | Float64Array;

/** Places are counted in elements. */
export interface HostView {
  readonly lanes: FloatLanes;
  readonly offset: number;
  readonly strides: readonly number[];
}

export interface HostBlock extends HostView {
  readonly shape: readonly number[];
}

/** For tensors of one float or complex dtype. */
export interface Host<Tensor> {
  /** The numbers in an element. */
  readonly width: number;
  /** Of the tensors that were given, in their order. */
  readonly blocks: readonly HostBlock[];
  /** Contiguous, of their dtype and on the back end of the first. The caller has to set every element. */
  make(shape: readonly number[]): HostBlock & { readonly tensor: Tensor };
  /** Room for so many elements, which hold anything. It is only good until this `slot` is asked for again. */
  scratch(slot: number, count: number): FloatLanes;
  /** Quick for many elements, but slow to start. */
  copy(shape: readonly number[], target: HostView, source: HostView): void;
  /** Overwrites `out`, row by row from its start. */
  multiply(
    out: FloatLanes,
    left: HostView,
    right: HostView,
    rows: number,
    columns: number,
    depth: number,
  ): void;
}

/** Runs `work` as the public call `name`, or gives undefined if a pointer does not reach all of the tensors. */
export interface HostAccess<Tensor> {
  run<Result>(
    name: string,
    tensors: readonly Tensor[],
    work: (host: Host<Tensor>) => Result,
  ): Result | undefined;
}
