import type { Value } from '../../api/index.js';
import { identity } from '../dtype/cast.js';
import { isComplexValue } from '../dtype/constant.js';
import type { Dtype, Lanes, Unary } from '../dtype/dtype.js';
import { StorageImplementation } from '../storage/storage-implementation.js';
import type { TensorBase } from '../tensor/tensor-base.js';

const DIRECT_RANKS = 4;

interface Access {
  get(...locator: unknown[]): Value;
  set(...args: unknown[]): void;
}

interface PointedMemory {
  readonly size: number;
  data(): Lanes;
}

export function isDirect(base: TensorBase): base is TensorBase & { readonly memory: PointedMemory } {
  const { layout, memory } = base;
  // Only a StorageImplementation counts its moves. Memory that can be freed needs the general methods' check.
  return (
    layout.shape.length <= DIRECT_RANKS &&
    !!memory.data &&
    !memory.dispose &&
    memory instanceof StorageImplementation
  );
}

interface ElementCheck {
  /** Whether the value has the JavaScript type of the dtype's elements. */
  isOfDtype(value: unknown): value is Value;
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

/**
 * A subclass whose `get` and `set` go straight to the memory, for one dtype and one rank. Anything amiss goes on
 * to the general methods, which word the error. A packed tensor is contiguous from place 0, and needs no strides.
 * It is copied for each kind, so it uses nothing but its arguments.
 */
export function directAccess(
  General: new (base: TensorBase) => Access,
  axes: number,
  isPacked: boolean,
  dtype: Dtype,
  { isOfDtype, elementFrom }: ElementCheck,
  storageMoves: { readonly count: number },
): new (
  base: TensorBase & { readonly memory: PointedMemory },
) => Access {
  // V8 folds constants, but not parameters, into the code that calls get and set.
  const rank = axes;
  const packed = isPacked;
  const moves = storageMoves;
  const { read, write } = dtype;
  const convert = elementFrom;
  const isElement = isOfDtype;
  const within = (index: unknown, length: number): boolean =>
    typeof index === 'number' && (index | 0) === index && index >>> 0 < length >>> 0;

  return class TypedTensor extends General {
    readonly #memory: PointedMemory;
    #lanes: Lanes;
    /** The count of moves at which the lanes were last known to be the storage's, and long enough. */
    #seen = -1;
    // Numbers from the start, so that V8 stores them as small integers.
    readonly #end: number = 0;
    readonly #offset: number = 0;
    readonly #length0: number = 0;
    readonly #length1: number = 0;
    readonly #length2: number = 0;
    readonly #length3: number = 0;
    readonly #stride0: number = 0;
    readonly #stride1: number = 0;
    readonly #stride2: number = 0;
    readonly #stride3: number = 0;

    constructor(base: TensorBase & { readonly memory: PointedMemory }) {
      super(base);
      const { shape, strides, offset, end } = base.layout;
      this.#memory = base.memory;
      this.#lanes = base.memory.data();
      if (base.memory.size >= end) this.#seen = moves.count;
      this.#end = end | 0;
      this.#offset = offset | 0;
      this.#length0 = shape[0] | 0;
      this.#length1 = shape[1] | 0;
      this.#length2 = shape[2] | 0;
      this.#length3 = shape[3] | 0;
      this.#stride0 = strides[0] | 0;
      this.#stride1 = strides[1] | 0;
      this.#stride2 = strides[2] | 0;
      this.#stride3 = strides[3] | 0;
    }

    // biome-ignore-start lint/complexity/noArguments: rest parameters make these half again as slow
    override get(i: number, j: number, k: number, l: number): Value {
      if (arguments.length === rank && this.#has(i, j, k, l))
        return read(this.#lanes, this.#position(i, j, k, l));
      this.#lookAgain();
      return super.get(...arguments);
    }

    override set(i: number, j: number, k: number, l: number, last: unknown): void {
      const value = rank === 1 ? j : rank === 2 ? k : rank === 3 ? l : last;
      if (arguments.length === rank + 1 && isElement(value) && this.#has(i, j, k, l)) {
        write(this.#lanes, this.#position(i, j, k, l), convert(value));
      } else {
        this.#lookAgain();
        super.set(...arguments);
      }
    }
    // biome-ignore-end lint/complexity/noArguments: as above

    #lookAgain(): void {
      this.#lanes = this.#memory.data();
      if (this.#memory.size >= this.#end) this.#seen = moves.count;
    }

    /** False if there is no such element, or the lanes may be out of date or were transferred. */
    #has(i: unknown, j: unknown, k: unknown, l: unknown): boolean {
      return (
        this.#seen === moves.count &&
        this.#lanes.length !== 0 &&
        within(i, this.#length0) &&
        (rank < 2 || within(j, this.#length1)) &&
        (rank < 3 || within(k, this.#length2)) &&
        (rank < 4 || within(l, this.#length3))
      );
    }

    #position(i: number, j: number, k: number, l: number): number {
      if (packed) {
        let place = i;
        if (rank > 1) place = (Math.imul(place, this.#length1) + j) | 0;
        if (rank > 2) place = (Math.imul(place, this.#length2) + k) | 0;
        if (rank > 3) place = (Math.imul(place, this.#length3) + l) | 0;
        return place;
      }
      let position = (this.#offset + Math.imul(i, this.#stride0)) | 0;
      if (rank > 1) position = (position + Math.imul(j, this.#stride1)) | 0;
      if (rank > 2) position = (position + Math.imul(k, this.#stride2)) | 0;
      if (rank > 3) position = (position + Math.imul(l, this.#stride3)) | 0;
      return position;
    }
  };
}
