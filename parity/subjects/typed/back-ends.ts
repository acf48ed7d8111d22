// Storages that no pointer reaches, as a user's may be. They send every function down its general path.
import type { Value } from '../../../api/index.js';
import type { Dtype, Kernels, Lanes, StorageBase, StorageFactory, TensorBase } from '../../../modern/node.js';
import { sameList } from '../../reference/variables.js';
import { insist } from './ways.js';

class ListStorage implements StorageBase {
  private readonly elements: Value[] = [];

  constructor(
    readonly dtype: Dtype,
    size: number,
    readonly device: number,
  ) {
    this.resize(size);
  }

  get size(): number {
    return this.elements.length;
  }

  get capacity(): number {
    return this.size;
  }

  get(index: number): Value {
    insist(index in this.elements, 'a back end was read outside its elements');
    return this.elements[index];
  }

  set(index: number, value: Value): void {
    insist(index in this.elements, 'a back end was written outside its elements');
    this.elements[index] = value;
  }

  resize(size: number): void {
    while (this.size < size) this.elements.push(this.dtype.zero);
    this.elements.length = size;
  }

  reserve(): void {}
}

/** Holds the library to what it promises a kernel, and leaves the work to it. */
function decline(out: TensorBase, inputs: readonly unknown[], shape = out.layout.shape): false {
  const isForeign = (input: unknown): boolean =>
    Object(input).memory !== undefined && Object(input).memory.kernels !== declining;
  insist(
    out.layout.size > 0 && sameList(out.layout.shape, shape),
    'a kernel got an output of the wrong shape',
  );
  insist(!inputs.some(isForeign), "a kernel got another back end's tensor");
  return false;
}

const declining: Kernels = {
  copy: (out, source) => decline(out, [source]),
  binary: (_, out, ...inputs) => decline(out, inputs),
  sum: (out, source) => decline(out, [source], [1]),
  extreme: (_, out, source) => decline(out, [source], [1]),
  norm: (out, source) => decline(out, [source], [1]),
};

/** Moves runs of elements, as a device does. */
class BulkStorage extends ListStorage {
  readonly kernels = declining;

  read(start: number, count: number): Lanes {
    const lanes = new this.dtype.Lanes(count * this.dtype.lanesPerElement);
    for (let index = 0; index < count; index++) this.dtype.write(lanes, index, this.get(start + index));
    return lanes;
  }

  write(start: number, lanes: Lanes): void {
    for (let index = 0; index < lanes.length / this.dtype.lanesPerElement; index++)
      this.set(start + index, this.dtype.read(lanes, index));
  }
}

export const pointerless: readonly StorageFactory[] = [ListStorage, BulkStorage].map((Storage) => ({
  makeStorage: (dtype, size, device) => new Storage(dtype, size, device),
}));
