import type { Timing } from '../report.js';

/** No slowdown up to this factor fails, however quiet the machine. */
const leastLimit = 2;
/** A case that may be slower by this factor is measured again, so that luck cannot hide a slowdown either. */
const suspicious = 1.6;
const mostMeasurements = 5;

/** Measures these cases in fresh processes: for each, the batches of the step before and of this one. */
export type Measure<Name> = (names: readonly Name[]) => Promise<(readonly [number[], number[]])[]>;

/** The mean of the middle 60% of the values, and its standard error, which goes by the winsorized variance. */
function trimmedMean(values: readonly number[]): { mean: number; error: number } {
  const sorted = values.toSorted((a, b) => a - b);
  const cut = Math.floor(sorted.length / 5);
  const middle = sorted.slice(cut, sorted.length - cut);
  const mean = middle.reduce((sum, value) => sum + value, 0) / middle.length;
  const winsorized = sorted.map((value) => Math.min(Math.max(value, middle[0]), middle[middle.length - 1]));
  const squares = winsorized.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return { mean, error: Math.sqrt(squares) / middle.length };
}

// Not a ratio of minima: a shared machine's speed comes and goes, and one side may catch a moment that the other misses.
function timingOf(name: string, before: readonly number[], after: readonly number[]): Timing {
  const { mean, error } = trimmedMean(after.map((time, index) => Math.log(time / before[index])));
  return {
    name,
    before: trimmedMean(before).mean,
    after: trimmedMean(after).mean,
    slowdown: Math.exp(mean),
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
