import type { Value } from '../../api/index.js';
import type { Dtype, Lanes } from '../dtype/dtype.js';
import type { TensorBase } from '../tensor/tensor-base.js';

export const DIRECT_RANKS = 4;

interface Access {
  get(...locator: number[]): Value;
  set(...args: Value[]): void;
}

/**
 * A subclass whose `get` and `set` go straight to the memory, for one dtype and one rank. Anything amiss goes on
 * to the general methods, which word the error. It is copied for each pair, so it uses nothing but its arguments.
 */
export function directAccess(
  General: new (base: TensorBase) => Access,
  rank: number,
  dtype: Dtype,
  toElement: (dtype: Dtype, value: Value) => Value,
): new (
  base: TensorBase,
) => Access {
  const { read, write, fromFloat } = dtype;
  const within = (index: Value, length: number): index is number =>
    typeof index === 'number' && index >>> 0 === index && index < length;

  return class TypedTensor extends General {
    readonly #memory: { readonly size?: number; data?(): Lanes };
    // Numbers from the start, so that V8 stores them untagged.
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

    constructor(base: TensorBase) {
      super(base);
      const { shape, strides, offset, end } = base.layout;
      this.#memory = base.memory;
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

    override get(...args: number[]): Value {
      const position =
        args.length === rank
          ? this.#position(args[0], rank > 1 ? args[1] : 0, rank > 2 ? args[2] : 0, rank > 3 ? args[3] : 0)
          : -1;
      const lanes = position < 0 ? undefined : this.#memory.data?.();
      return lanes ? read(lanes, position) : super.get(...args);
    }

    override set(...args: Value[]): void {
      const position =
        args.length === rank + 1
          ? this.#position(args[0], rank > 1 ? args[1] : 0, rank > 2 ? args[2] : 0, rank > 3 ? args[3] : 0)
          : -1;
      const lanes = position < 0 ? undefined : this.#memory.data?.();
      if (lanes) {
        const value = rank === 1 ? args[1] : rank === 2 ? args[2] : rank === 3 ? args[3] : args[4];
        write(lanes, position, typeof value === 'number' ? fromFloat(value) : toElement(dtype, value));
      } else super.set(...args);
    }

    /** -1 if there is no such element, or the storage has shrunk. */
    #position(i: Value, j: Value, k: Value, l: Value): number {
      if ((this.#memory.size ?? this.#end) < this.#end || !within(i, this.#length0)) return -1;
      let position = this.#offset + Math.imul(i, this.#stride0);
      if (rank === 1) return position;
      if (!within(j, this.#length1)) return -1;
      position += Math.imul(j, this.#stride1);
      if (rank === 2) return position;
      if (!within(k, this.#length2)) return -1;
      position += Math.imul(k, this.#stride2);
      if (rank === 3) return position;
      return within(l, this.#length3) ? position + Math.imul(l, this.#stride3) : -1;
    }
  };
}
