import type { Value } from '../../api/index.js';
import { identity } from '../dtype/cast.js';
import { isComplexValue } from '../dtype/constant.js';
import type { Dtype, Unary } from '../dtype/dtype.js';
import { Pointer, StorageImplementation } from '../storage/storage-implementation.js';
import type { Layout } from '../tensor/layout.js';
import type { TensorBase } from '../tensor/tensor-base.js';

const DIRECT_RANKS = 4;

interface Access {
  get(...locator: unknown[]): Value;
  set(...args: unknown[]): void;
}

type Direct = TensorBase & { readonly memory: Parameters<typeof StorageImplementation.pointerTo>[0] };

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

/** What a face asks of its own tensor. */
export interface Reach {
  layoutOf(tensor: object): Layout;
  /** An empty one, if the storage has shrunk from under the tensor or was freed. */
  pointerOf(tensor: object): Pointer;
}

export const reachThrough = (baseOf: (tensor: object) => Direct): Reach => ({
  layoutOf: (tensor) => baseOf(tensor).layout,
  pointerOf(tensor) {
    const { dtype, layout, memory } = baseOf(tensor);
    return memory.size >= layout.end
      ? StorageImplementation.pointerTo(memory)
      : new Pointer(new dtype.Lanes(0));
  },
});

/**
 * A subclass whose `get` and `set` go straight to the memory, for one dtype and one rank. Anything amiss goes on
 * to the general methods, which word the error. It is copied for each kind, so it uses nothing but its arguments.
 * V8 inlines only so much code into a caller, so keep what `get` and `set` run short.
 */
export function directAccess(
  General: new (base: TensorBase) => Access,
  axes: number,
  dtype: Dtype,
  { isOfDtype, elementFrom }: ElementCheck,
  { layoutOf, pointerOf }: Reach,
): new (
  base: Direct,
) => Access {
  // V8 folds constants, but not parameters, into the code that calls get and set.
  const rank = axes;
  const { read, write } = dtype;
  const { imul } = Math;
  const convert = elementFrom;
  const isElement = isOfDtype;
  const outside = (index: number, last: number): number => (index | (last - index)) >> 31;
  const along = (start: number, index: number, last: number, stride: number): number =>
    index >>> 0 > last >>> 0 ? -1 : (start + imul(index, stride)) | 0;

  // Whatever is amiss ends as a read outside the lanes. Until that has happened V8 compiles no slow branch at all,
  // which would keep it from taking anything out of a caller's loop.
  class TypedTensor extends General {
    #pointer: Pointer;
    // Each is given its value as it is defined, so V8 knows it for a constant.
    readonly #offset = layoutOf(this).offset | 0;
    readonly #stride0 = layoutOf(this).strides[0] | 0;
    readonly #stride1 = layoutOf(this).strides[1] | 0;
    readonly #stride2 = layoutOf(this).strides[2] | 0;
    readonly #stride3 = layoutOf(this).strides[3] | 0;
    readonly #last0 = (layoutOf(this).shape[0] - 1) | 0;
    readonly #last1 = (layoutOf(this).shape[1] - 1) | 0;
    readonly #last2 = (layoutOf(this).shape[2] - 1) | 0;
    readonly #last3 = (layoutOf(this).shape[3] - 1) | 0;

    constructor(base: TensorBase) {
      super(base);
      this.#pointer = pointerOf(this);
    }

    /** -1 if there is no such element. The outer indices take no branch, so their share is worked out once a row. */
    // biome-ignore format: the place, and then the bounds of the outer axes
    static readonly position = [
      (t: TypedTensor, i: number): number => along(t.#offset, i, t.#last0, t.#stride0),
      (t: TypedTensor, i: number, j: number): number =>
        along(t.#offset + imul(i, t.#stride0), j, t.#last1, t.#stride1)
        | outside(i, t.#last0),
      (t: TypedTensor, i: number, j: number, k: number): number =>
        along(t.#offset + imul(i, t.#stride0) + imul(j, t.#stride1), k, t.#last2, t.#stride2)
        | (outside(i, t.#last0) | outside(j, t.#last1)),
      (t: TypedTensor, i: number, j: number, k: number, l: number): number =>
        along(t.#offset + imul(i, t.#stride0) + imul(j, t.#stride1) + imul(k, t.#stride2), l, t.#last3, t.#stride3)
        | (outside(i, t.#last0) | outside(j, t.#last1) | outside(k, t.#last2)),
    ][rank - 1];

    // biome-ignore-start lint/complexity/noArguments: rest parameters make these half again as slow
    override get(i: number, j: number, k: number, l: number): Value {
      const { lanes } = this.#pointer;
      const at = place(this, arguments.length === rank, i, j, k, l);
      if (lanes[at] !== undefined) return read(lanes, at);
      this.#pointer = pointerOf(this);
      return super.get(...arguments);
    }

    override set(i: number, j: number, k: number, l: number, last: Value): void {
      const value = rank === 1 ? j : rank === 2 ? k : rank === 3 ? l : last;
      const { lanes } = this.#pointer;
      const at = place(this, arguments.length === rank + 1 && isElement(value), i, j, k, l);
      if (lanes[at] !== undefined) write(lanes, at, convert(value));
      else {
        this.#pointer = pointerOf(this);
        super.set(...arguments);
      }
    }
    // biome-ignore-end lint/complexity/noArguments: as above
  }

  const { position } = TypedTensor;
  /** Anything but a whole number becomes an index that no axis has. */
  const index = (given: unknown): number => (typeof given === 'number' && (given | 0) === given ? given : -1);
  const place = (
    tensor: TypedTensor,
    fits: boolean,
    i: unknown,
    j: unknown,
    k: unknown,
    l: unknown,
  ): number =>
    position(tensor, index(i), rank > 1 ? index(j) : 0, rank > 2 ? index(k) : 0, rank > 3 ? index(l) : 0) |
    (fits ? 0 : -1);
  return TypedTensor;
}
