// Plants each fault, runs parity against it, and prints a table.
import { Command } from 'commander';
import { controls, faults } from './catalogue/index.mjs';
import { editedSources } from './faulty-copy.mjs';
import { header, rowOf, summaryOf } from './table.mjs';
import { longestProgram, mostSteps, trial } from './trial.mjs';

const command = new Command('faults')
  .description('measure how soon parity catches planted faults')
  .argument('[names...]', 'faults or subjects; all by default')
  .option('--seeds <list>', 'the seeds, with commas', '1,2,3')
  .option('--steps <count>', 'checked steps after which a fault has survived', String(mostSteps))
  .option('--show', 'print each shrunk program')
  .exitOverride(({ exitCode }) => process.exit(exitCode && 2))
  .parse();

const { args: names } = command;
const options = command.opts();
if (!/^\d+(,\d+)*$/.test(options.seeds)) command.error('--seeds takes whole numbers, as in 1,2,3.');
if (!/^[1-9]\d*$/.test(options.steps)) command.error('--steps takes a whole number of at least 1.');
const isCalled = (name) => (fault) => fault.id === name || fault.subject === name;
const unknown = names.find((name) => !faults.some(isCalled(name)));
if (unknown !== undefined)
  command.error(`No fault or subject is called ${unknown}. See test/faults/catalogue/.`);

const seeds = options.seeds.split(',').map(Number);
const chosen = faults.filter((fault) => names.length === 0 || names.some((name) => isCalled(name)(fault)));
chosen.forEach(editedSources);

console.log(header);
const results = [];
for (const fault of chosen) {
  const outcomes = [];
  for (const seed of seeds) outcomes.push(await trial(fault, seed, Number(options.steps)));
  results.push({ fault, outcomes });
  console.log(rowOf({ fault, outcomes }));
  for (const { cause, code } of options.show ? outcomes : [])
    if (code) console.log([cause, ...code].map((line) => `    ${line}`).join('\n'));
}
console.log(`\n${summaryOf(results, seeds)}`);

// A catch counts only if the same run passes without the fault, at least as far.
for (const control of controls) {
  const own = results.filter(({ fault }) => fault.subject === control.subject);
  for (const [index, seed] of own.length > 0 ? seeds.entries() : []) {
    const reach = Math.max(...own.map(({ outcomes }) => outcomes[index].steps)) + 100;
    const { caught, cause, steps } = await trial(control, seed, reach);
    if (caught) command.error(`${control.id} fails on seed ${seed}, so the figures say nothing: ${cause}`);
    console.log(`${control.id} passes ${steps} steps on seed ${seed}.`);
  }
}

const onTarget = results.every(({ outcomes }) => outcomes.every(({ length }) => length <= longestProgram));
process.exitCode = onTarget ? 0 : 1;
