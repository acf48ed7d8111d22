import type { Value } from '../../api/index.js';
import { identity } from '../dtype/cast.js';
import { isComplexValue } from '../dtype/constant.js';
import type { Dtype, Unary } from '../dtype/dtype.js';
import { Pointer, StorageImplementation } from '../storage/storage-implementation.js';
import type { TensorBase } from '../tensor/tensor-base.js';

const DIRECT_RANKS = 4;

interface Access {
  get(...locator: unknown[]): Value;
  set(...args: unknown[]): void;
}

export type Direct = TensorBase & { readonly memory: Parameters<typeof StorageImplementation.pointerTo>[0] };

export function isDirect(base: TensorBase): base is Direct {
  const { layout, memory } = base;
  // Only a StorageImplementation revokes its pointers.
  return layout.shape.length <= DIRECT_RANKS && !!memory.data && memory instanceof StorageImplementation;
}

interface ElementCheck {
  /** Whether the value has the JavaScript type of the dtype's elements. */
  isOfDtype(value: unknown): boolean;
  readonly elementFrom: Unary;
}

export function elementCheck({ zero, fromFloat, fromBigInt }: Dtype): ElementCheck {
  if (typeof zero === 'number')
    return { isOfDtype: (value) => typeof value === 'number', elementFrom: fromFloat };
  if (typeof zero === 'bigint')
    return { isOfDtype: (value) => typeof value === 'bigint', elementFrom: fromBigInt };
  return {
    isOfDtype: typeof zero === 'boolean' ? (value) => typeof value === 'boolean' : isComplexValue,
    elementFrom: identity,
  };
}

/** An empty one, if the storage has shrunk from under the tensor or was freed. */
export function pointerFor({ dtype, layout, memory }: Direct): Pointer {
  return memory.size >= layout.end
    ? StorageImplementation.pointerTo(memory)
    : new Pointer(new dtype.Lanes(0));
}

/**
 * A subclass whose `get` and `set` go straight to the memory, for one dtype and one rank. Anything amiss goes on
 * to the general methods, which word the error. It is copied for each kind, so it uses nothing but its arguments.
 * V8 inlines only so much code into a caller, so keep what `get` and `set` run short. A caller's loop waits for
 * whatever the address is made from, so the checks stand apart from it, and dense rows take no multiplication.
 */
export function directAccess(
  General: new (base: TensorBase) => Access,
  axes: number,
  hasDenseRows: boolean,
  dtype: Dtype,
  { isOfDtype, elementFrom }: ElementCheck,
  pointerTo: typeof pointerFor,
  baseOf: (tensor: Access) => Direct,
): new (
  base: Direct,
) => Access {
  // V8 folds constants, but not parameters, into the code that calls get and set.
  const rank = axes;
  const dense = hasDenseRows;
  const { read, write } = dtype;
  const { imul } = Math;
  const convert = elementFrom;
  const isElement = isOfDtype;
  const outside = (index: number, last: number): number => (index | (last - index)) >> 31;
  const along = (start: number, index: number, stride: number): number =>
    (start + (dense ? index : imul(index, stride))) | 0;

  /** The constructor's argument, for the definitions of the fields. */
  const making: Direct[] = [];
  const strideOf = (axis: number): number => (axis < rank ? making[0].layout.strides[axis] | 0 : 0);
  const lastOf = (axis: number): number => (axis < rank ? (making[0].layout.shape[axis] - 1) | 0 : 0);

  // Whatever is amiss ends as a read outside the lanes. Until that has happened V8 compiles no slow branch at all,
  // which would keep it from taking anything out of a caller's loop.
  class TypedTensor extends General {
    // Each is given its value as it is defined, so V8 knows it for a constant until one is changed.
    #pointer = pointerTo(making[0]);
    readonly #offset = making[0].layout.offset | 0;
    readonly #stride0 = strideOf(0);
    readonly #stride1 = strideOf(1);
    readonly #stride2 = strideOf(2);
    readonly #stride3 = strideOf(3);
    readonly #last0 = lastOf(0);
    readonly #last1 = lastOf(1);
    readonly #last2 = lastOf(2);
    readonly #last3 = lastOf(3);

    constructor(base: Direct) {
      making[0] = base;
      super(base);
      making.pop();
    }

    // biome-ignore format: one rank to a line
    static readonly position = [
      (t: TypedTensor, i: number): number => along(t.#offset, i, t.#stride0),
      (t: TypedTensor, i: number, j: number): number => along(t.#offset + imul(i, t.#stride0), j, t.#stride1),
      (t: TypedTensor, i: number, j: number, k: number): number =>
        along(t.#offset + imul(i, t.#stride0) + imul(j, t.#stride1), k, t.#stride2),
      (t: TypedTensor, i: number, j: number, k: number, l: number): number =>
        along(t.#offset + imul(i, t.#stride0) + imul(j, t.#stride1) + imul(k, t.#stride2), l, t.#stride3),
    ][rank - 1];

    /** 0 if there is such an element, and else -1. With no branch, the outer axes are checked once a row. */
    // biome-ignore format: as above
    static readonly fault = [
      (t: TypedTensor, i: number): number => outside(i, t.#last0),
      (t: TypedTensor, i: number, j: number): number => outside(j, t.#last1 | outside(i, t.#last0)),
      (t: TypedTensor, i: number, j: number, k: number): number =>
        outside(k, t.#last2 | outside(j, t.#last1 | outside(i, t.#last0))),
      (t: TypedTensor, i: number, j: number, k: number, l: number): number =>
        outside(l, t.#last3 | outside(k, t.#last2 | outside(j, t.#last1 | outside(i, t.#last0)))),
    ][rank - 1];

    // biome-ignore-start lint/complexity/noArguments: rest parameters make these half again as slow
    override get(i: number, j: number, k: number, l: number): Value {
      const { lanes } = this.#pointer;
      if (lanes[faultOf(this, arguments.length === rank, i, j, k, l)] !== undefined)
        return read(lanes, position(this, i, j, k, l));
      this.#pointer = pointerTo(baseOf(this));
      return super.get(...arguments);
    }

    override set(i: number, j: number, k: number, l: number, last: Value): void {
      const value = rank === 1 ? j : rank === 2 ? k : rank === 3 ? l : last;
      const { lanes } = this.#pointer;
      if (lanes[faultOf(this, arguments.length === rank + 1 && isElement(value), i, j, k, l)] !== undefined)
        write(lanes, position(this, i, j, k, l), convert(value));
      else {
        this.#pointer = pointerTo(baseOf(this));
        super.set(...arguments);
      }
    }
    // biome-ignore-end lint/complexity/noArguments: as above
  }

  const { position, fault } = TypedTensor;
  /** Anything but a whole number becomes an index that no axis has. */
  const index = (given: unknown): number => (typeof given === 'number' && (given | 0) === given ? given : -1);
  const faultOf = (
    tensor: TypedTensor,
    fits: boolean,
    i: unknown,
    j: unknown,
    k: unknown,
    l: unknown,
  ): number =>
    fault(tensor, index(i), rank > 1 ? index(j) : 0, rank > 2 ? index(k) : 0, rank > 3 ? index(l) : 0) |
    (fits ? 0 : -1);
  return TypedTensor;
}
