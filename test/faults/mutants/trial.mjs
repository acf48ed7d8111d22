import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inFaultyCopy } from '../faulty-copy.mjs';
import { outcomeOf } from '../trial.mjs';
import { sourceOf } from './population.mjs';
import { copied, programsFor, subjects } from './survey.mjs';
import { changed } from './tokens.mjs';

/**
 * @typedef {object} Outcome
 * @property {boolean} caught
 * @property {number} steps Run without a difference, over all subjects.
 * @property {string} [subject] The one that caught it.
 * @property {string} [cause]
 */

/** A process that the watchdog ended has printed why. One that anything else killed says nothing of the mutant. */
function outcomeOfDeath(error) {
  if (error.stdout) return JSON.parse(error.stdout);
  if (!['SIGSEGV', 'SIGABRT', 'SIGBUS', 'SIGTRAP'].includes(error.signal)) throw error;
  return { caught: true, steps: 0, cause: `a crash: ${error.signal}` };
}

/** @returns {Promise<Outcome>} */
function judged(sources, programsBySubject) {
  return inFaultyCopy(sources, copied, async (folder) => {
    let steps = 0;
    for (const [subject, programs] of programsBySubject.filter(([, { length }]) => length > 0)) {
      writeFileSync(join(folder, 'programs.jsonl'), programs.join('\n'));
      const script = new URL('mutant-process.mjs', import.meta.url);
      const outcome = await outcomeOf(script, [folder, subject], subjects[subject]).catch(outcomeOfDeath);
      steps += outcome.steps;
      if (outcome.caught) return { ...outcome, subject, steps };
    }
    return { caught: false, steps };
  });
}

/**
 * Runs the subjects that reach the mutant, each for `mostSteps` at most.
 * @param {Map<string, object>} surveys By subject.
 * @returns {Promise<Outcome>}
 */
export function tryMutant(mutant, { mutants, surveys, mostSteps }) {
  const neighbours = mutants.filter(({ file }) => file === mutant.file);
  return judged(
    [[mutant.file, changed(sourceOf(mutant.file), mutant)]],
    [...surveys].map(([subject, surveyed]) => [
      subject,
      programsFor(surveyed, mutant, neighbours, mostSteps),
    ]),
  );
}

/** The same with every file compiled anew and none changed, on each survey's first programs. It must survive. */
export const tryNoMutant = ({ mutants, surveys }) =>
  judged(
    [...new Set(mutants.map(({ file }) => file))].map((file) => [file, sourceOf(file)]),
    [...surveys].map(([subject, { programs }]) => [subject, programs.slice(0, 200).map(({ json }) => json)]),
  );
