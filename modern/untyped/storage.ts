import type * as api from '../../api/index.js';
import { probe, timed } from '../../profiler/hooks.js';
import { checkCount, checkSurplus } from '../../support/arguments.js';
import type { Tolerance } from '../../support/closeness.js';
import type { TensorJson } from '../../support/json-values.js';
import { liveView } from '../../support/live-view.js';
import { call, nameCalls, refusal } from '../core/call.js';
import { checkSize } from '../core/checks.js';
import { Holding, held } from '../core/holding.js';
import { show } from '../core/show.js';
import { Double } from '../dtype/builtin.js';
import { checkCast } from '../dtype/cast.js';
import { Constant, toElement } from '../dtype/constant.js';
import type { Dtype } from '../dtype/dtype.js';
import { type DtypeLike, idOf, toDtype } from '../dtype/ids.js';
import { unaryOperation } from '../dtype/operations.js';
import { decodeElements, encodeParts } from '../files/element-bytes.js';
import { deliver, type OpenFile, readSource } from '../files/file-access.js';
import { type Contents, rawContents, storageContents } from '../files/headers.js';
import { storageFile } from '../files/save.js';
import { countValues, fillValues, readBytes, sendElements, toValues } from '../functions/elements.js';
import { binary, unary } from '../functions/elementwise.js';
import { assign } from '../iterator/tensor-iterator.js';
import { CPU, CpuStorage, checkIndex } from '../storage/cpu-storage.js';
import { defaultStorageFactory } from '../storage/devices.js';
import type { StorageBase, StorageFactory } from '../storage/storage-base.js';
import { allocateStorage } from '../tensor/allocate.js';
import { describe, inspect } from '../tensor/describe.js';
import { Layout } from '../tensor/layout.js';
import { TensorFactoryImplementation, TensorImplementation } from '../tensor/tensor-implementation.js';
import { addBrackets, type Bracketed } from './brackets.js';
import { areClose, contentsOf, toJson } from './contents.js';
import { printStorage } from './print.js';
import { Scalar, type ScalarLike, unwrap } from './scalar.js';

interface Stored {
  readonly memory: StorageBase;
  /** Makes the results of its calls, and of tensors made from it. */
  readonly factory: TensorFactoryImplementation;
}

function appendTo(memory: StorageBase, value: api.Value | Constant): void {
  const element = toElement(memory.dtype, value);
  memory.resize(checkSize(memory.size + 1));
  memory.set(memory.size - 1, element);
}

function appendChecked(storage: Storage, value: ScalarLike): void {
  call('Storage.append', () => appendTo(storage[held].base.memory, unwrap(value)));
}

function vector({ memory, factory }: Stored): TensorImplementation {
  return new TensorImplementation(memory, Layout.rowMajor([memory.size]), factory);
}

function make(storages: StorageFactory, dtype: Dtype, size: number, device: number): Stored {
  return {
    memory: allocateStorage(storages, dtype, size, device),
    factory: new TensorFactoryImplementation(storages),
  };
}

function load(
  factory: StorageFactory,
  source: api.FileSource,
  readHeader: (file: OpenFile) => Contents,
): Storage {
  return readSource(source, (file) => {
    const { dtype, size, position } = readHeader(file);
    const stored = make(factory, dtype, size, CPU);
    decodeElements(vector(stored), file, position);
    return storageOf(stored);
  });
}

export function storageOf(stored: Stored): Storage {
  return new Storage(new Holding(stored));
}

export function isStorage(value: unknown): value is api.Storage {
  return value instanceof Storage;
}

/** All of a Storage's elements, as a tensor that shares them. */
export function elementsOf(storage: api.Storage): TensorImplementation {
  if (!(storage instanceof Storage)) throw refusal(`${show(storage)} is not a Storage.`);
  return vector(storage[held].base);
}

function getElement(storage: Storage, index: number): Constant {
  const { memory } = storage[held].base;
  checkIndex(index, memory.size);
  return new Constant(memory.dtype, memory.get(index));
}

function setElement(storage: Storage, index: number, value: ScalarLike): void {
  const { memory } = storage[held].base;
  checkIndex(index, memory.size);
  memory.set(index, toElement(memory.dtype, unwrap(value)));
}

const construct = timed('new Storage', call<Holding<Stored>>);

const contents = contentsOf<Storage>('Storage', elementsOf);

/** A flat run of elements whose dtype is known only at run time. It holds a StorageBase, and is not one. */
export class Storage implements api.Storage {
  [index: number]: Bracketed;
  readonly [held]: Holding<Stored>;
  /** What a deep comparison sees. */
  readonly contents: object = liveView(this, contents);

  constructor(
    size: number | Holding<Stored>,
    dtype: DtypeLike = Double,
    device = CPU,
    factory = defaultStorageFactory,
    ...surplus: []
  ) {
    checkSurplus('Storage', 4, surplus);
    if (size instanceof Holding) this[held] = size;
    else {
      this[held] = construct('Storage', () => new Holding(make(factory, toDtype(dtype), size, device)));
      probe.sink?.made(this);
    }
  }

  static from_vector(
    dtype: DtypeLike,
    values: ArrayLike<api.Value>,
    device = CPU,
    factory = defaultStorageFactory,
  ): Storage {
    const stored = make(factory, toDtype(dtype), countValues(values), device);
    fillValues(vector(stored), (index) => values[index]);
    return storageOf(stored);
  }

  static Load(source: api.FileSource, factory = defaultStorageFactory): Storage {
    return load(factory, source, storageContents);
  }

  static Fromfile(
    source: api.FileSource,
    dtype: DtypeLike,
    count = -1,
    factory = defaultStorageFactory,
  ): Storage {
    return load(factory, source, (file) => rawContents(file, toDtype(dtype), count));
  }

  /** The back end's own object. */
  base(): StorageBase {
    return this[held].base.memory;
  }

  dtype(): number {
    return idOf(this[held].unchecked.memory.dtype);
  }

  device(): number {
    return this[held].unchecked.memory.device;
  }

  size(): number {
    return this[held].base.memory.size;
  }

  capacity(): number {
    return this[held].base.memory.capacity;
  }

  to_vector(): api.Value[] {
    return toValues(elementsOf(this));
  }

  at(index: number): Scalar {
    return new Scalar(getElement(this, index));
  }

  back(): Scalar {
    const { size } = this[held].base.memory;
    if (size === 0) throw refusal('the storage is empty.');
    return new Scalar(getElement(this, size - 1));
  }

  set_at(index: number, value: ScalarLike): void {
    setElement(this, index, value);
  }

  append(value: ScalarLike, ...surplus: []): void {
    if (surplus.length > 0) checkCount('Storage.append', 1, [value, ...surplus]);
    const { memory } = this[held].unchecked;
    // This cannot be refused, so it is spared the garbage of a named call.
    const hasRoom = memory instanceof CpuStorage && memory.size < memory.capacity && memory.data().length > 0;
    if (hasRoom && typeof value === 'number') appendTo(memory, value);
    else appendChecked(this, value);
  }

  fill(value: ScalarLike): void {
    const elements = elementsOf(this);
    assign(elements, new Constant(elements.dtype, toElement(elements.dtype, unwrap(value))));
  }

  set_zeros(): void {
    const elements = elementsOf(this);
    assign(elements, new Constant(elements.dtype, elements.dtype.zero));
  }

  resize(size: number): void {
    this[held].base.memory.resize(checkSize(size));
  }

  reserve(capacity: number): void {
    this[held].base.memory.reserve(checkSize(capacity));
  }

  astype(dtype: DtypeLike): Storage {
    const [from, to] = [this[held].base.memory.dtype, toDtype(dtype)];
    checkCast(from, to);
    return from === to ? this : storageOf(this.#derive(to, this.device(), assign));
  }

  clone(): Storage {
    return storageOf(this.#derive(this[held].base.memory.dtype, this.device(), assign));
  }

  to(device: number): Storage {
    return device === this.device() ? this : storageOf(this.#moved(device));
  }

  to_(device: number): void {
    if (device !== this.device()) this[held].replace(this.#moved(device));
  }

  real(): Storage {
    return this.#part('real');
  }

  imag(): Storage {
    return this.#part('imag');
  }

  equals(other: api.Storage): boolean {
    const [left, right] = [elementsOf(this), elementsOf(other)];
    if (left.dtype !== right.dtype) {
      throw refusal(
        `cannot compare ${left.dtype.name} with ${right.dtype.name}. Cast one of them with astype.`,
      );
    }
    if (left.layout.size !== right.layout.size) return false;
    return left.layout.size === 0 || !readBytes(binary('equal', left, right)).includes(0);
  }

  allclose(other: api.Storage, tolerance?: Tolerance): boolean {
    return areClose(elementsOf(this), elementsOf(other), tolerance);
  }

  toJSON(): TensorJson {
    return toJson(elementsOf(this));
  }

  print(): string {
    return printStorage(elementsOf(this));
  }

  Save(): Uint8Array;
  Save(path: string): void;
  Save(path?: string): Uint8Array | undefined {
    return deliver(storageFile(elementsOf(this)), path);
  }

  Tofile(): Uint8Array;
  Tofile(path: string): void;
  Tofile(path?: string): Uint8Array | undefined {
    return deliver(encodeParts(elementsOf(this)), path);
  }

  *[Symbol.iterator](): IterableIterator<api.Value> {
    for (let index = 0; index < this.size(); index++) yield getElement(this, index).value;
  }

  [inspect](): string {
    return describe('Storage', vector(this[held].unchecked), () => elementsOf(this));
  }

  #derive(
    dtype: Dtype,
    device: number,
    fill: (out: TensorImplementation, source: TensorImplementation) => void,
  ): Stored {
    const source = elementsOf(this);
    const stored = make(source.factory.storages, dtype, source.layout.size, device);
    fill(vector(stored), source);
    return stored;
  }

  #moved(device: number): Stored {
    return this.#derive(this[held].base.memory.dtype, device, sendElements);
  }

  #part(name: 'real' | 'imag'): Storage {
    const { result } = unaryOperation(name, this[held].base.memory.dtype);
    return storageOf(this.#derive(result, this.device(), (out, source) => unary(name, source, out)));
  }
}

/** How many arguments the methods with default or rest parameters take. */
export const storageCounts = { from_vector: 4, Load: 2, Fromfile: 4, append: Infinity };

nameCalls('Storage', Storage, ['dtype', 'device', 'append'], storageCounts);

function only(accessors: api.Accessor[]): number {
  if (accessors.length === 1 && typeof accessors[0] === 'number') return accessors[0];
  throw refusal(`a storage takes one index, not ${show(accessors)}.`);
}

addBrackets('Storage', Storage.prototype, {
  read: (self, accessors) => getElement(self, only(accessors)).value,
  write: (self, accessors, value) => setElement(self, only(accessors), value),
});
