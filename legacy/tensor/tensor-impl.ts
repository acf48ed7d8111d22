import { check_axes, check_index, check_list, check_rank } from '../checks.js';
import { refuse, show } from '../error.js';
import { intrusive_ptr, intrusive_ptr_base } from '../intrusive-ptr.js';
import { Sproxy } from '../storage/sproxy.js';
import { Storage } from '../storage/storage.js';
import { vec_inverse, vec_map, vec_product, vec_range } from '../utils/vec.js';

/** What -1 becomes in an unsigned 64-bit shape. */
const UNRESOLVED = 2 ** 64;

/**
 * A storage, and how to see it as a tensor. Nothing here knows the element type. The methods leave
 * their temporaries to the caller's block.
 */
export class Tensor_impl extends intrusive_ptr_base {
  _storage: Storage;
  _shape: number[] = [];
  /** `_mapper[i]` is the place of axis i in memory. */
  _mapper: number[] = [];
  _invmapper: number[] = [];
  _contiguous = true;

  /** Shares the storage. */
  constructor(
    storage: Storage,
    shape: readonly number[],
    mapper: readonly number[] = vec_range(shape.length),
  ) {
    super();
    this._storage = new Storage(storage._impl.copy());
    this._storage._impl.as_member();
    this.set_meta(shape, mapper);
  }

  override destruct(): void {
    this._storage[Symbol.dispose]();
  }

  set_storage(storage: Storage): void {
    this._storage._impl.reset(storage._impl.get());
  }

  /** A tensor with this shape and layout over other memory. */
  _clone_meta_only(storage: Storage): intrusive_ptr<Tensor_impl> {
    return new intrusive_ptr(new Tensor_impl(storage, this._shape, this._mapper));
  }

  memory_shape(): number[] {
    return vec_map(this._shape, this._invmapper);
  }

  /** A shared storage can be resized behind the tensor's back, and a refusal can leave a wrong shape. */
  check_intact(call: string): void {
    const size = this._storage.size();
    if (vec_product(this._shape) !== size) {
      refuse(call, `the tensor is broken: shape ${show(this._shape)} does not fit its ${size} elements.`);
    }
  }

  at(call: string, locator: readonly number[]): Sproxy {
    check_list(call, 'the locator', locator);
    if (locator.length !== this._shape.length) {
      refuse(call, `locator ${show(locator)} needs one index for each axis of shape ${show(this._shape)}.`);
    }
    let offset = 0;
    for (const axis of this._invmapper) {
      check_index(call, locator[axis], this._shape[axis]);
      offset = offset * this._shape[axis] + locator[axis];
    }
    return new Sproxy(call, this._storage._impl.get(), offset);
  }

  permute_(call: string, axes: readonly number[]): void {
    check_axes(call, axes, this._shape.length);
    if (axes.length !== this._shape.length) {
      refuse(call, `${show(axes)} must name each of the ${this._shape.length} axes once.`);
    }
    this.set_meta(vec_map(this._shape, axes), vec_map(this._mapper, axes));
  }

  contiguous_(): void {
    if (this._contiguous) return;
    this.set_storage(new Storage(this._storage._impl.get().Move_memory(this.memory_shape(), this._mapper)));
    this.set_meta(this._shape, vec_range(this._shape.length));
  }

  /** Takes the new shape before it counts the elements, and works out only one -1. */
  reshape_(call: string, shape: readonly number[]): void {
    check_list(call, 'the shape', shape);
    check_rank(call, shape.length);
    for (const dim of shape) {
      if (!Number.isInteger(dim) || (dim < 1 && dim !== -1)) {
        refuse(
          call,
          `shape ${show(shape)} has an axis of ${show(dim)}. Each must be -1 or a whole number from 1.`,
        );
      }
    }
    this.contiguous_();
    this.set_meta(
      shape.map((dim) => (dim === -1 ? UNRESOLVED : dim)),
      vec_range(shape.length),
    );
    const size = this._storage.size();
    const known = vec_product(shape.filter((dim) => dim !== -1));
    const unknown = shape.lastIndexOf(-1);
    if (unknown < 0 ? size !== known : size % known !== 0) {
      refuse(call, `cannot fit ${size} elements into shape ${show(shape)}.`);
    }
    if (unknown >= 0) this._shape[unknown] = size / known;
  }

  private set_meta(shape: readonly number[], mapper: readonly number[]): void {
    this._shape = [...shape];
    this._mapper = [...mapper];
    this._invmapper = vec_inverse(mapper);
    this._contiguous = mapper.every((place, axis) => place === axis);
  }
}
