// The one way to time a call, for the benchmarks and the gates alike. bench/python/serve.py does the same.

/** Starts counting. The function that it returns gives the milliseconds since. */
export type Clock = () => () => number;

export const wallClock: Clock = () => {
  const start = performance.now();
  return () => performance.now() - start;
};

/** Leaves out the time that a busy machine gives to others. */
export const processorClock: Clock = () => {
  // Windows counts processor time in ticks that are longer than a loop.
  if (process.platform === 'win32') return wallClock();
  const start = process.cpuUsage();
  return () => {
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1000;
  };
};

export interface LoopLength {
  /** The loop lasts at least this long. */
  readonly milliseconds: number;
  /** It goes on to so many calls, but for no more than five times `milliseconds`. */
  readonly calls?: number;
}

export interface LoopOptions<Made> extends LoopLength {
  readonly clock?: Clock;
  /** Lets go of each result but the last, on the clock. */
  release?(made: Made): void;
}

export interface Loop<Made> {
  /** The whole loop's time over its calls, so that each call bears its share of the collections. */
  readonly meanMs: number;
  readonly calls: number;
  readonly last: Made;
}

/** Calls at least once, back to back. */
export function timeLoop<Made>(call: () => Made, options: LoopOptions<Made>): Loop<Made> {
  const { milliseconds, calls: wanted = 1, clock = wallClock, release } = options;
  const [elapsed, wall] = [clock(), wallClock()];
  for (let calls = 1; ; calls++) {
    const last = call();
    const least = calls < wanted ? 5 * milliseconds : milliseconds;
    // The processor's clock takes a system call, so it is read only once the time may be up.
    const spent = wall() < least ? 0 : elapsed();
    if (spent >= least) return { meanMs: spent / calls, calls, last };
    release?.(last);
  }
}
