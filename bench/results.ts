// What a run reports: plain data, printed as it stands by `bench --json`.

/** Holds the true median with probability `confidence`, if the rounds are independent. */
export interface Interval {
  readonly low: number;
  readonly high: number;
  readonly confidence: number;
}

/** One time over another: the quotient of their medians. Below 1, the first is faster. */
export interface Ratio extends Interval {
  readonly value: number;
}

export interface Result {
  readonly case: string;
  /** A Python subject has the name that was typed, as in `cytnx:.venv/bin/python`. */
  readonly subject: string;
  /** The median of `roundsMs`. */
  readonly medianMs: number;
  readonly intervalMs: Interval;
  /** The time of each round's loop, over its calls. */
  readonly roundsMs: readonly number[];
  /** Timed calls. The last result of each round was checked. */
  readonly samples: number;
  /** This subject's time over that of the case's baseline. The baseline itself has none. */
  readonly ratio?: Ratio;
}

export interface CaseSummary {
  readonly name: string;
  readonly work: string;
  /** The subject that the case's ratios are taken against. */
  readonly baseline: string;
  readonly device: 'cpu' | 'gpu';
}

export interface TargetResult {
  /** A case's name, or `geometric mean` for the mean over the everyday cases. */
  readonly case: string;
  readonly subject: string;
  readonly against: string;
  /** As in `at most 2 x raw`. */
  readonly claim: string;
  /** The most that the subject's time over `against`'s may be. */
  readonly limit: number;
  /** Always false. */
  readonly goal: boolean;
  readonly ratio: Ratio;
  readonly holds: boolean;
  /** Whether the whole interval lies on one side of the limit. */
  readonly clear: boolean;
}

/** How many times larger each figure is at the larger size. */
export interface Growth {
  readonly case: string;
  readonly subject: string;
  readonly work: number;
  readonly time: Ratio;
  /** A plain loop's growth in time, which shows what leaving the caches costs. */
  readonly rawTime: Ratio;
  readonly peakMemory: number;
  /** Time grew no faster than the work or than `raw`, and memory no faster than the elements, within a quarter. */
  readonly holds: boolean;
}

/** The bytes that a tensor takes beyond its elements, at two sizes. */
export interface Footprint {
  readonly dtype: string;
  readonly elements: readonly [number, number];
  readonly extraBytes: readonly [number, number];
  readonly holds: boolean;
}

export interface Machine {
  readonly cpu: string;
  readonly cores: number;
  readonly platform: string;
  readonly node: string;
  /** The one-minute load average as the run began. Near or above `cores`, the times are noisy. */
  readonly load: number;
}

export interface Adapter {
  readonly description: string;
  /** Figures from a software adapter support no claim about GPUs. */
  readonly software: boolean;
}

export interface Skipped {
  readonly subject: string;
  readonly reason: string;
}

/** A wrong result or a crash. It has no time. */
export interface Failure {
  readonly case: string;
  readonly subject: string;
  readonly message: string;
}

export interface BenchReport {
  readonly results: readonly Result[];
  readonly cases: readonly CaseSummary[];
  /** Those of which both sides ran. */
  readonly targets: readonly TargetResult[];
  /** Empty unless `scaling` ran, as are the footprints. */
  readonly growth: readonly Growth[];
  readonly footprints: readonly Footprint[];
  readonly skipped: readonly Skipped[];
  readonly failures: readonly Failure[];
  readonly machine: Machine;
  /** Of the Python subjects that ran, by their names. */
  readonly versions: Readonly<Record<string, string>>;
  /** The LAPACK that modern found, or our own routines. Absent unless modern ran on the CPU. */
  readonly matrixRoutines?: string;
  /** Absent unless a WebGPU case ran. */
  readonly adapter?: Adapter;
  readonly quick: boolean;
  readonly seconds: number;
  /** Something was timed and every result was right. A missed target does not count against it. */
  readonly holds: boolean;
}
