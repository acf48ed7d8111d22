import { newLanes } from '../modern/dtype/lanes.js';
import {
  type AxisRange,
  Device,
  type Dtype,
  type Layout,
  type TensorBase,
  type TensorFactory,
  type Value,
} from '../modern/node.js';
import type { TorchMemory } from './memory.js';

/** The name of a function in python/views.py, and its arguments. */
type LayoutCall = readonly [name: string, ...args: unknown[]];

const LONGEST_CHAIN = 8;

const reversedAxes = ({ strides }: Layout): number[] =>
  strides.flatMap((stride, axis) => (stride < 0 ? [axis] : []));

/**
 * A view of a tensor that PyTorch holds. It is sent as the layout calls that lead to it, which PyTorch makes
 * each time, so Python keeps nothing for a view that would have to be freed.
 */
export class TorchTensor implements TensorBase {
  readonly dtype: Dtype;
  readonly device: number = Device.cpu;
  readonly #calls: readonly LayoutCall[];

  constructor(
    readonly memory: TorchMemory,
    readonly layout: Layout,
    readonly factory: TensorFactory,
    calls: readonly LayoutCall[] = [['strided', layout.shape, layout.strides.map(Math.abs), layout.start]],
  ) {
    this.dtype = memory.dtype;
    this.#calls = calls;
  }

  get(locator: readonly number[]): Value {
    return this.dtype.read(this.memory.read(this.layout.position(locator), 1), 0);
  }

  set(locator: readonly number[], value: Value): void {
    const lanes = newLanes(this.dtype, 1);
    this.dtype.write(lanes, 0, value);
    this.memory.write(this.layout.position(locator), lanes);
  }

  permute(axes: readonly number[]): TorchTensor {
    return this.#view(this.layout.permute(axes), ['permute', [...axes]]);
  }

  reshape(shape: readonly number[]): TorchTensor {
    return this.#view(this.layout.reshape(shape), ['reshape', [...shape]]);
  }

  slice(ranges: readonly AxisRange[]): TorchTensor {
    const indices = ranges.map(({ start, step, count, dropped }) =>
      dropped ? start : [start, start + step * count, step],
    );
    return this.#view(this.layout.slice(ranges), ['index', indices]);
  }

  grow(shape: readonly number[]): TorchTensor | undefined {
    // What lies past this tensor's end belongs to another view.
    if (this.memory.size > this.layout.end) return undefined;
    const longer = this.layout.reshape(shape);
    this.memory.grow(longer.end);
    return new TorchTensor(this.memory, longer, this.factory);
  }

  /** PyTorch has no negative strides, so such axes are sent forwards, to be flipped on reading and writing. */
  toJSON(): object {
    return { allocation: this.memory.id, calls: this.#calls, reversed: reversedAxes(this.layout) };
  }

  #view(layout: Layout, call: LayoutCall): TorchTensor {
    const follows =
      this.#calls.length < LONGEST_CHAIN &&
      reversedAxes(this.layout).length + reversedAxes(layout).length === 0;
    return new TorchTensor(this.memory, layout, this.factory, follows ? [...this.#calls, call] : undefined);
  }
}
