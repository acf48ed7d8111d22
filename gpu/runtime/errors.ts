/** The device could not do what was asked: it was lost or closed, or a buffer does not fit on it. */
export class GpuError extends Error {
  override readonly name: string = 'GpuError';
}

/** There is no adapter to run on. */
export class GpuUnavailableError extends GpuError {
  override readonly name = 'GpuUnavailableError';
}

export class DivisionByZeroError extends RangeError {
  override readonly name = 'DivisionByZeroError';
}
