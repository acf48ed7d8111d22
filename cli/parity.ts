import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { Command } from 'commander';
import type { Shard } from '../parity/generate/schedule.js';
import { entriesIn } from '../parity/run/accept.js';
import { counted } from '../parity/text/words.js';
import { freshSeed } from '../subjects/check.js';
import { runInJobs } from '../subjects/jobs.js';
import type { ParityRequest } from '../subjects/request.js';
import { seconds, seed, shard, subjectHelp, timeoutHelp, wholeNumber } from './arguments.js';
import { untilInterrupted, withProgress } from './output.js';
import { type OutputFlags, outputParity, withOutputOptions } from './parity-output.js';

interface Flags extends OutputFlags {
  readonly seed?: number;
  readonly runs?: number;
  readonly steps?: number;
  readonly time?: number;
  readonly sweep: boolean;
  readonly maxElements?: number;
  readonly calls?: string[];
  readonly dtypes?: string[];
  readonly keepGoing?: boolean;
  readonly shard?: Shard;
  readonly jobs?: number;
  readonly timeout?: number;
}

/** Any other subject has a process or a device of its own, and may not bear being started twice. */
function defaultJobs(...subjects: string[]): number {
  const areOurs = subjects.every((name) =>
    /^(legacy|modern(-typed|-arena)?|reference|(?!exec:).*\.[cm]?js)$/i.test(name),
  );
  return areOurs ? Math.min(4, availableParallelism()) : 1;
}

/** A list with commas between. Giving the option again adds to it. */
const names = (text: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...text
    .split(',')
    .map((name) => name.trim())
    .filter(Boolean),
];

function requestOf(flags: Flags): ParityRequest {
  return {
    // Shards with fresh seeds would each cut up another sweep.
    seed: flags.seed ?? (flags.shard === undefined ? freshSeed() : 0),
    runs: flags.runs,
    steps: flags.steps,
    seconds: flags.time,
    sweep: flags.sweep,
    mostElements: flags.maxElements,
    ledger:
      flags.ledger ?? (flags.accept !== undefined && existsSync(flags.accept) ? flags.accept : undefined),
    keepGoing: flags.ledger === false || flags.accept !== undefined || flags.keepGoing,
    sorts: flags.accept !== undefined,
    calls: flags.calls,
    dtypes: flags.dtypes,
    shard: flags.shard,
    timeoutSeconds: flags.timeout,
    failuresFolder: join('.tensorshift', 'failures'),
  };
}

export function addParityCommand(program: Command): void {
  const command = program
    .command('parity')
    .description('run generated programs on two subjects, the older one first, and compare every step')
    .argument('[first]', subjectHelp, 'legacy')
    .argument('[second]', 'likewise', 'modern')
    .option('--seed <n>', 'repeat a run (default: a fresh seed, or 0 with --shard)', seed)
    .option(
      '--runs <n>',
      'random programs after the sweep (default: 5000 unless another limit is given)',
      wholeNumber(0),
    )
    .option('--steps <n>', 'go on after the sweep until this many steps are checked', wholeNumber(1))
    .option(
      '--time <seconds>',
      'start no more programs after this long; shrinking a failure may take longer',
      seconds,
    )
    .option('--no-sweep', 'leave out the sweep over calls, dtype pairs and layouts')
    .option(
      '--max-elements <n>',
      'make no operand much larger, for a subject that is slow on large ones',
      wholeNumber(32),
    )
    .option(
      '--calls <list>',
      'only these, and the calls that build operands, as in Tensor.Div,Abs,UniTensor.*',
      names,
    )
    .option('--dtypes <list>', 'only these dtypes for targets and operands, as in Int32,Complex*', names)
    .option('--ledger <file>', 'add the entries of your own ledger (.json or .js)')
    .option('--no-ledger', 'excuse nothing, and go on past the first difference')
    .option('--keep-going', 'go on past the first difference, and group the failures by cause')
    .option(
      '--jobs <n>',
      'processes to run in (default: one a core, up to 4, for our CPU subjects and modules; else 1)',
      wholeNumber(1, 256),
    )
    .option('--shard <i/n>', 'run one of n parts; `merge` joins their reports', shard)
    .option('--timeout <seconds>', timeoutHelp, seconds);
  withOutputOptions(command).action(async (first: string, second: string, flags: Flags) => {
    if (flags.accept !== undefined)
      for (const path of [flags.accept, flags.ledger]) if (path) entriesIn(path);
    const report = await untilInterrupted((signal) =>
      withProgress('parity', (bar) =>
        runInJobs({ first, second, request: requestOf(flags) }, flags.jobs ?? defaultJobs(first, second), {
          signal,
          onProgress: ({ done, steps, failures }) =>
            bar.update(done, `${counted(steps, 'step')}, ${counted(failures, 'failure')}`),
        }),
      ),
    );
    await outputParity(report, flags);
  });
}
