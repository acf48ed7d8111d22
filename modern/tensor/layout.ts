/** The indices `start`, `start + step`, ... of one axis. An axis picked by a single index is `dropped`. */
export interface AxisRange {
  readonly start: number;
  readonly step: number;
  readonly count: number;
  readonly dropped: boolean;
}

export function wholeAxis(count: number): AxisRange {
  return { start: 0, step: 1, count, dropped: false };
}

export function axesOf(shape: readonly number[]): number[] {
  return shape.map((_, axis) => axis);
}

export function inverse(permutation: readonly number[]): number[] {
  const result = permutation.slice();
  for (let place = 0; place < permutation.length; place++) result[permutation[place]] = place;
  return result;
}

/** The mapper of some of the axes, which keep their relative order in memory. */
export function keptMapper(places: readonly number[]): number[] {
  return places.map((place) => places.reduce((before, other) => (other < place ? before + 1 : before), 0));
}

/** Whether the elements follow each other in memory in their logical order. */
export function isRun(shape: readonly number[], strides: readonly number[]): boolean {
  for (let axis = shape.length - 1, stride = 1; axis >= 0; stride *= shape[axis--])
    if (shape[axis] > 1 && strides[axis] !== stride) return false;
  return true;
}

/** For each rank, the mapper that all contiguous layouts share. */
const inOrder: (readonly number[])[] = [];

/** Where a tensor's elements lie in its memory. Immutable. Its methods trust their arguments. */
export class Layout {
  readonly size: number;
  /** The lowest place that an element takes, and one past the highest. */
  readonly start: number;
  readonly end: number;

  private constructor(
    readonly shape: readonly number[],
    /** In elements. */
    readonly strides: readonly number[],
    readonly offset: number,
    /** `mapper[i]` is the place of axis i in memory, outermost first. */
    readonly mapper: readonly number[],
  ) {
    let size = 1;
    let start = offset;
    let last = offset;
    for (let axis = 0; axis < shape.length; axis++) {
      size *= shape[axis];
      const reach = (shape[axis] - 1) * strides[axis];
      if (reach < 0) start += reach;
      else last += reach;
    }
    this.size = size;
    this.start = size === 0 ? offset : start;
    this.end = size === 0 ? offset : last + 1;
  }

  static rowMajor(shape: readonly number[], offset = 0): Layout {
    const strides = shape.slice();
    let stride = 1;
    for (let axis = shape.length - 1; axis >= 0; axis--) {
      strides[axis] = stride;
      stride *= shape[axis];
    }
    inOrder[shape.length] ??= axesOf(shape);
    return new Layout(shape.slice(), strides, offset, inOrder[shape.length]);
  }

  /** Row-major with no gaps. As in Cytnx, moving even an axis of length 1 makes it false. */
  get isContiguous(): boolean {
    let stride = 1;
    for (let axis = this.shape.length - 1; axis >= 0; axis--) {
      if (this.mapper[axis] !== axis || (this.shape[axis] > 1 && this.strides[axis] !== stride)) return false;
      stride *= this.shape[axis];
    }
    return true;
  }

  position(locator: readonly number[]): number {
    let position = this.offset;
    for (let axis = 0; axis < locator.length; axis++) position += locator[axis] * this.strides[axis];
    return position;
  }

  permute(axes: readonly number[]): Layout {
    const shape = this.shape.slice();
    const strides = this.strides.slice();
    const mapper = this.mapper.slice();
    for (let place = 0; place < axes.length; place++) {
      shape[place] = this.shape[axes[place]];
      strides[place] = this.strides[axes[place]];
      mapper[place] = this.mapper[axes[place]];
    }
    return new Layout(shape, strides, this.offset, mapper);
  }

  /** Of a contiguous layout. */
  reshape(shape: readonly number[]): Layout {
    return Layout.rowMajor(shape, this.offset);
  }

  /** Takes a range for every axis. Dropping them all leaves shape [1]. */
  slice(ranges: readonly AxisRange[]): Layout {
    const shape: number[] = [];
    const strides: number[] = [];
    const places: number[] = [];
    let { offset } = this;
    for (let axis = 0; axis < ranges.length; axis++) {
      const { start, step, count, dropped } = ranges[axis];
      offset += start * this.strides[axis];
      if (dropped) continue;
      shape.push(count);
      strides.push(step * this.strides[axis]);
      places.push(this.mapper[axis]);
    }
    return shape.length > 0
      ? new Layout(shape, strides, offset, keptMapper(places))
      : Layout.rowMajor([1], offset);
  }

  /** The strides that show it as `shape`, by NumPy's rule: 0 on each axis along which it repeats. */
  broadcastStrides(shape: readonly number[]): number[] {
    const added = shape.length - this.shape.length;
    return shape.map((_, axis) =>
      axis < added || this.shape[axis - added] === 1 ? 0 : this.strides[axis - added],
    );
  }
}
