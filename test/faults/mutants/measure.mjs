// Draws one-token mutants of modern's CPU code, runs parity on each, and prints the share that it catches.
import { Command, InvalidArgumentError } from 'commander';
import { inParallel, parallelism } from '../../../dist/support/processes.js';
import { whyEquivalent } from './equivalent.mjs';
import { Memory } from './memory.mjs';
import { firstThatCompile, population, shuffled } from './population.mjs';
import { isReached, readSurvey, subjects, survey } from './survey.mjs';
import { tryMutant, tryNoMutant } from './trial.mjs';

const target = 0.9;

const wholeFrom = (least) => (text) => {
  if (/^\d{1,9}$/.test(text) && Number(text) >= least) return Number(text);
  throw new InvalidArgumentError(`It takes a whole number of at least ${least}.`);
};

const command = new Command('mutants')
  .description("measure how many random one-token mutants of modern's CPU code parity catches")
  .argument('[places...]', 'draw only from these: a folder, a file, file:line or file:line:column')
  .option('--seed <number>', 'the seed of the sample', wholeFrom(0), 1)
  .option('--count <number>', 'how many to draw', wholeFrom(1), 80)
  .option('--steps <number>', 'steps with each subject after which a mutant has survived', wholeFrom(1), 5000)
  .option('--parity-seed <number>', 'the seed of the programs', wholeFrom(0), 1)
  .option(
    '--parts <number>',
    'use only one of so many shards of the programs, for a quick look',
    wholeFrom(1),
    1,
  )
  .option('--jobs <number>', 'how many processes to use', wholeFrom(1), parallelism)
  .option('--unreached', 'list the mutants that no program reaches, and run none')
  .exitOverride(({ exitCode }) => process.exit(exitCode && 2))
  .parse();

const { seed, count, steps: mostSteps, paritySeed, parts, jobs, unreached } = command.opts();
const whole = (figure) => figure.toLocaleString('en');
const described = ({ name, from, to, line }) => `${name}  ${from} to ${to || 'nothing'}\n      ${line}`;

function candidatesAmong(mutants) {
  const liesIn = ({ name }, place) =>
    ['/', ':'].some((end) => `${name}:`.startsWith(place.replace(/\/$/, '') + end));
  const empty = command.args.find((place) => !mutants.some((mutant) => liesIn(mutant, place)));
  if (empty !== undefined)
    throw new Error(`No mutant lies in ${empty}. Name a path from the root, as in modern/simd.`);
  return mutants.filter(
    (mutant) => command.args.length === 0 || command.args.some((place) => liesIn(mutant, place)),
  );
}

async function controls(mutants, memory) {
  const request = { seed: paritySeed, shard: { index: 1, count: parts } };
  const surveys = await inParallel(Object.keys(subjects), jobs, async (subject) => {
    const file = memory.path(`${subject}.programs`);
    const { steps } = await memory.recall(subject, async () => {
      const verdict = await survey(mutants, subject, request, file);
      if (!verdict.holds)
        throw new Error(`Parity fails with no mutant, so no figure would count.\n${verdict.text}`);
      return verdict;
    });
    console.log(`With no mutant, ${subject} passes ${whole(steps)} steps.`);
    return [subject, readSurvey(file)];
  });
  return new Map(surveys);
}

async function verdictOn(mutant, setting, memory) {
  const outcome = await memory.recall(`${mutant.index}-${mostSteps}`, () => tryMutant(mutant, setting));
  const why = whyEquivalent(mutant);
  if (outcome.caught && why)
    throw new Error(`${mutant.name} is listed as changing no result, but: ${outcome.cause}`);
  if (outcome.caught)
    return ['caught', `by ${outcome.subject} after ${whole(outcome.steps)} steps: ${outcome.cause}`];
  if (why) return ['left out', why];
  return [
    'SURVIVED',
    outcome.steps === 0 ? 'No program reaches it.' : `It lasted ${whole(outcome.steps)} steps.`,
  ];
}

async function measure() {
  const mutants = population();
  const candidates = candidatesAmong(mutants);
  const memory = new Memory(`${paritySeed}-${parts}`);
  const setting = { mutants, mostSteps, surveys: await controls(mutants, memory) };
  const missed = candidates.filter(
    (mutant) => ![...setting.surveys.values()].some((one) => isReached(one, mutant)),
  );
  for (const mutant of unreached ? missed : []) console.log(described(mutant));
  console.log(
    `Of ${whole(candidates.length)} places, the programs reach ${whole(candidates.length - missed.length)}.`,
  );
  if (unreached) return 0;

  const control = await memory.recall('no-mutant', () => tryNoMutant(setting));
  if (control.caught) throw new Error(`A trial of no mutant fails on ${control.subject}: ${control.cause}`);
  const { drawn, rejected } = await firstThatCompile(shuffled(candidates, seed), count);
  console.log(
    `Seed ${seed} draws ${drawn.length} that compile, passing over ${rejected.length} that do not.\n`,
  );
  const verdicts = await inParallel(drawn, jobs, async (mutant) => {
    const [verdict, detail] = await verdictOn(mutant, setting, memory);
    console.log(`${verdict}  ${described(mutant)}\n      ${detail}`);
    return verdict;
  });
  const [caught, survived, leftOut] = ['caught', 'SURVIVED', 'left out'].map((wanted) =>
    drawn.filter((_, place) => verdicts[place] === wanted),
  );
  const counted = caught.length + survived.length;
  if (counted === 0) throw new Error('No mutant is left to count.');
  const percent = Math.floor((100 * caught.length) / counted);
  console.log(
    `\nCaught ${caught.length} of ${counted} (${percent} %), with ${leftOut.length} more left out.`,
  );
  if (survived.length > 0) console.log(`Survivors: ${survived.map(({ name }) => name).join(' ')}`);
  return caught.length >= target * counted ? 0 : 1;
}

process.exitCode = await measure().catch((error) => command.error(error.message));
