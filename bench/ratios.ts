import { kindOf } from './cases/case.js';
import { everydayCases } from './cases/core.js';
import type { Ratio, Result } from './results.js';
import { geometricMean, ratioOfMedians } from './statistics.js';

/** Stands for a case, and is the mean over the everyday ones. */
export const MEAN = 'geometric mean';

export const resultOf = (results: readonly Result[], name: string, subject: string): Result | undefined =>
  results.find((result) => result.case === name && result.subject === subject);

/** The subjects of these kinds that ran, by their names. */
export const subjectsOf = (results: readonly Result[], kinds: readonly string[]): string[] =>
  kinds.flatMap((kind) =>
    [...new Set(results.map(({ subject }) => subject))].filter((name) => kindOf(name) === kind),
  );

/** One subject's time over another's, if both ran. A mean needs all its cases. */
export function ratioOf(
  results: readonly Result[],
  name: string,
  subject: string,
  against: string,
): Ratio | undefined {
  if (name === MEAN) {
    const ratios = everydayCases.flatMap((each) => ratioOf(results, each, subject, against) ?? []);
    return ratios.length === everydayCases.length ? geometricMean(ratios) : undefined;
  }
  const [own, other] = [resultOf(results, name, subject), resultOf(results, name, against)];
  return own && other && ratioOfMedians(own.roundsMs, other.roundsMs);
}
