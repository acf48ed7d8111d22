import type { Timing } from '../report.js';

/** No slowdown up to this factor fails, however quiet the machine. */
const leastLimit = 2;
/** A case that may be slower by this factor is measured again, so that luck cannot hide a slowdown either. */
const suspicious = 1.6;
const mostMeasurements = 5;

/** Measures these cases in fresh processes: for each, the batches of the step before and of this one. */
export type Measure<Name> = (names: readonly Name[]) => Promise<(readonly [number[], number[]])[]>;

function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** From the median absolute deviation of normal samples to the standard error of their median. */
const errorPerDeviation = 1.4826 * 1.2533;

// Not a ratio of minima: a shared machine's speed comes and goes, and one side may catch a moment that the other misses.
function timingOf(name: string, before: readonly number[], after: readonly number[]): Timing {
  const logRatios = after.map((time, index) => Math.log(time / before[index]));
  const middle = median(logRatios);
  const deviation = median(logRatios.map((ratio) => Math.abs(ratio - middle)));
  const error = (errorPerDeviation * deviation) / Math.sqrt(logRatios.length);
  return {
    name,
    before: median(before),
    after: median(after),
    slowdown: Math.exp(middle),
    noise: Math.expm1(error),
    limit: Math.max(leastLimit, Math.exp(5 * error)),
  };
}

/** Measures until no case looks slower, or one has looked so every time. */
export async function compareSpeed<Name extends string>(
  names: readonly Name[],
  measure: Measure<Name>,
): Promise<Timing[]> {
  const cases = names.map((name): { name: Name; before: number[]; after: number[] } => ({
    name,
    before: [],
    after: [],
  }));
  let open = cases;
  for (let count = 0; count < mostMeasurements && open.length > 0; count++) {
    for (const [index, [before, after]] of (await measure(open.map(({ name }) => name))).entries()) {
      open[index].before.push(...before);
      open[index].after.push(...after);
    }
    open = open.filter(({ name, before, after }) => {
      const { slowdown, noise } = timingOf(name, before, after);
      return slowdown * (1 + 2 * noise) > suspicious;
    });
  }
  return cases.map(({ name, before, after }) => timingOf(name, before, after));
}
