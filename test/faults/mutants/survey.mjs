// The control: parity on unmutated code, which also shows which of its programs reach which mutant's place.
import { readFileSync } from 'node:fs';
import { deserialize } from 'node:v8';
import { designFolders, inFaultyCopy } from '../faulty-copy.mjs';
import { outcomeOf } from '../trial.mjs';
import { mutatedFiles, sourceOf } from './population.mjs';
import { probed } from './tokens.mjs';

/** Each with its environment. A BLAS would take the large products, so one subject goes without. */
export const subjects = {
  modern: {},
  'modern-arena': { TENSORSHIFT_LAPACK: 'none' },
  'modern-typed': {},
};

/** The typed subject imports modern, so the harness is copied with it. No mutant lies in the harness. */
export const copied = [...designFolders, 'linalg', 'parity', 'subjects', 'unitensor'];

/** Writes `file` if parity holds. */
export function survey(mutants, subject, request, file) {
  const sources = mutatedFiles().map((path) => {
    const own = mutants.filter((mutant) => mutant.file === path);
    return [path, probed(sourceOf(path), own)];
  });
  return inFaultyCopy(sources, copied, (folder) =>
    outcomeOf(
      new URL('survey-process.mjs', import.meta.url),
      [folder, subject, JSON.stringify(request), mutants.length, file],
      subjects[subject],
    ),
  );
}

export const readSurvey = (file) => deserialize(readFileSync(file));

const has = (bits, { index }) => (bits[index >> 3] >> (index & 7)) & 1;

export const isReached = ({ atLoad, programs }, mutant) =>
  has(atLoad, mutant) || programs.some(({ bits }) => has(bits, mutant));

/**
 * The programs to run on a mutant, as lines of JSON: those that reach its place, and then, since what runs once may
 * be remembered, those that reach its `neighbours`. A place that runs at loading may matter to any.
 */
export function programsFor(surveyed, mutant, neighbours, mostSteps) {
  if (!isReached(surveyed, mutant)) return [];
  const tiers = [
    ({ bits }) => has(bits, mutant),
    ({ bits }) => neighbours.some((neighbour) => has(bits, neighbour)),
    () => has(surveyed.atLoad, mutant),
  ];
  const chosen = [];
  let steps = 0;
  for (const { json, length } of new Set(tiers.flatMap((suits) => surveyed.programs.filter(suits)))) {
    if (steps >= mostSteps) break;
    chosen.push(json);
    steps += length;
  }
  return chosen;
}
