// A tensor of nested arrays. It has no Storage and no contiguous iterator, so every function takes the general path.
// Check it with: tensorshift parity modern dist/examples/backends/nested-arrays.js
import {
  type AxisRange,
  Device,
  type Dtype,
  Layout,
  type Memory,
  makeDesign,
  type TensorBase,
  type TensorFactory,
  UnsupportedError,
  type Value,
} from '../../modern/node.js';

type Rows = (Value | Rows)[];

function nest(shape: readonly number[], next: () => Value): Rows {
  const [length, ...inner] = shape;
  return Array.from({ length }, () => (inner.length === 0 ? next() : nest(inner, next)));
}

/** The arrays, which all the views of a tensor share. A position counts their elements in order. */
export class NestedArrays implements Memory {
  rows: Rows;
  #layout: Layout;

  constructor(shape: readonly number[], zero: Value) {
    this.rows = nest(shape, () => zero);
    this.#layout = Layout.rowMajor(shape);
  }

  get size(): number {
    return this.#layout.size;
  }

  get(position: number): Value {
    const [row, index] = this.#find(position);
    const element = row[index];
    if (Array.isArray(element)) throw new Error('NestedArrays: the arrays are deeper than their shape.');
    return element;
  }

  set(position: number, value: Value): void {
    const [row, index] = this.#find(position);
    row[index] = value;
  }

  /** Nests the elements anew in a larger shape. */
  grow(shape: readonly number[], zero: Value): void {
    let position = 0;
    this.rows = nest(shape, () => (position < this.size ? this.get(position++) : zero));
    this.#layout = Layout.rowMajor(shape);
  }

  #find(position: number): [row: Rows, index: number] {
    const { shape, strides } = this.#layout;
    let row = this.rows;
    for (let axis = 0; ; axis++) {
      const index = Math.floor(position / strides[axis]) % shape[axis];
      const inner = row[index];
      if (!Array.isArray(inner)) return [row, index];
      row = inner;
    }
  }
}

export class NestedTensor implements TensorBase {
  readonly device = Device.cpu;
  readonly factory = tensorFactory;

  constructor(
    readonly dtype: Dtype,
    readonly memory: NestedArrays,
    readonly layout: Layout,
  ) {}

  get(locator: readonly number[]): Value {
    return this.memory.get(this.layout.position(locator));
  }

  set(locator: readonly number[], value: Value): void {
    this.memory.set(this.layout.position(locator), value);
  }

  permute(axes: readonly number[]): NestedTensor {
    return new NestedTensor(this.dtype, this.memory, this.layout.permute(axes));
  }

  reshape(shape: readonly number[]): NestedTensor {
    return new NestedTensor(this.dtype, this.memory, this.layout.reshape(shape));
  }

  slice(ranges: readonly AxisRange[]): NestedTensor {
    return new NestedTensor(this.dtype, this.memory, this.layout.slice(ranges));
  }

  grow(shape: readonly number[]): NestedTensor | undefined {
    if (this.layout.size !== this.memory.size) return undefined;
    this.memory.grow(shape, this.dtype.zero);
    return this.reshape(shape);
  }
}

export const tensorFactory: TensorFactory = {
  makeTensor(dtype, shape, device) {
    if (device !== Device.cpu) throw new UnsupportedError(`nested arrays cannot be on device ${device}.`);
    return new NestedTensor(dtype, new NestedArrays(shape, dtype.zero), Layout.rowMajor(shape));
  },
};

export default makeDesign({ tensorFactory });
