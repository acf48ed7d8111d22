import { median, pairedRatio } from '../../bench/statistics.js';
import type { Timing } from '../report.js';

/** No slowdown up to this factor fails, however quiet the machine. */
const leastLimit = 2;
/** A case that may be slower by this factor is measured again, so that luck cannot hide a slowdown either. */
const suspicious = 1.6;
const mostMeasurements = 5;

/** Measures these cases in fresh processes: for each, the batches of the step before and of this one. */
export type Measure<Name> = (names: readonly Name[]) => Promise<(readonly [number[], number[]])[]>;

/** The standard errors on each side of a 90 % interval. */
const errorsToEdge = 1.645;

function timingOf(name: string, before: readonly number[], after: readonly number[]): Timing {
  const { value, low, high } = pairedRatio(after, before);
  return {
    name,
    before: median(before),
    after: median(after),
    slowdown: value,
    noise: (high / low) ** (1 / (2 * errorsToEdge)) - 1,
    // On a noisy machine, the whole interval must also be suspicious.
    limit: Math.max(leastLimit, (suspicious * value) / low),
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
