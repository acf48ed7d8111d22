import { type Command, InvalidArgumentError } from 'commander';
import { type GateName, gateNames } from '../migration/report.js';
import { nearestName } from '../support/names.js';
import { requireMigrationTools } from '../support/optional-packages.js';
import { seconds, seed, wholeNumber } from './arguments.js';
import { withReportOptions } from './report-output.js';

type Actions = typeof import('./migrate-actions.js');

/** The compiler, the bundler and the parser are loaded only when a migrate command runs. */
function action(name: keyof Actions): (...args: unknown[]) => Promise<void> {
  return async (...args) => {
    // Exiting, unlike dying of the signal, ends the gates' processes and removes their files.
    for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(2));
    requireMigrationTools();
    await Reflect.apply((await import('./migrate-actions.js'))[name], undefined, args);
  };
}

function stepNumber(least: number): (text: string) => number {
  return (text) => wholeNumber(least, 10)(text.replace(/^step-?/i, ''));
}

function gateList(text: string): GateName[] {
  const gates = text.split(',').map((typed) => {
    const { match, hint } = nearestName(typed, gateNames);
    if (match === undefined) throw new InvalidArgumentError(`${hint} The gates are ${gateNames.join(', ')}.`);
    return match;
  });
  return [...new Set(gates)];
}

const json = ['--json', 'print the report as JSON'] as const;

function withGateOptions(command: Command): Command {
  return command
    .option('--gates <names>', `run only some of ${gateNames.join(',')}`, gateList)
    .option('--seed <n>', "the seed of the parity gate's programs", seed, 1)
    .option('--timeout <seconds>', 'how long one program may take before it counts as a hang', seconds, 60)
    .option(...json);
}

export function addMigrateCommand(program: Command): void {
  const migrate = program
    .command('migrate')
    .description('follow the ten steps from legacy to modern, with four gates on each (see MIGRATION.md)');
  migrate
    .command('status')
    .description('show the checklist, ticked as far as a working copy has passed')
    .argument('[dir]', 'a working copy')
    .option(...json)
    .action(action('status'));
  migrate
    .command('start')
    .description('make a working copy of legacy')
    .argument('<dir>', 'a new or empty folder')
    .option('--step <n>', 'begin with our solution of this step', stepNumber(0), 0)
    .action(action('start'));
  withGateOptions(migrate.command('check'))
    .description('run the gates on your edits: the step that they reach, and what stands before the next')
    .argument('<dir>', 'a working copy')
    .option('--step <n>', 'hold the copy to this step (default: the one that its code shows)', stepNumber(0))
    .action(action('check'));
  migrate
    .command('diff')
    .description('show our solution of a step')
    .argument('<step>', 'from 1 to 10', stepNumber(1))
    .action(action('diff'));
  migrate
    .command('apply')
    .description('merge our solution of a step into a working copy, whole or not at all')
    .argument('<step>', 'from 1 to 10', stepNumber(1))
    .argument('<dir>', 'a working copy at the step before')
    .option(...json)
    .action(action('apply'));
  withReportOptions(withGateOptions(migrate.command('verify')))
    .description('run the gates on our solutions, and measure them')
    .argument('[steps...]', 'by default, all ten', (text, earlier: number[] = []) => [
      ...earlier,
      stepNumber(1)(text),
    ])
    .action(action('verify'));
  migrate
    .command('measure')
    .description("measure the proposal's claims after every step")
    .option('--write', 'put the table in MIGRATION.md')
    .option(...json)
    .action(action('measure'));
  migrate
    .command('regenerate')
    .description('make a working copy our solution of a step, and carry its edits through the later ones')
    .argument('<step>', 'from 1 to 10, or 0 to change legacy/ itself', stepNumber(0))
    .argument('<dir>', 'the edited working copy')
    .option('--base <dir>', 'a folder whose legacy/ the patches still fit, if ours was edited in place')
    .option(...json)
    .action(action('regenerate'));
}
