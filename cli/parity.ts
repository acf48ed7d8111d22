import { join } from 'node:path';
import type { Command } from 'commander';
import type { Shard } from '../parity/generate/schedule.js';
import { runRequest } from '../parity/run/request.js';
import { describeParity } from '../parity/text/parity.js';
import { counted } from '../parity/text/words.js';
import { freshSeed, seconds, seed, shard, subjectHelp, timeoutHelp, wholeNumber } from './arguments.js';
import { printJson, untilInterrupted, withProgress } from './output.js';

interface Flags {
  readonly seed?: number;
  readonly runs?: number;
  readonly steps?: number;
  readonly time?: number;
  readonly sweep: boolean;
  readonly ledger?: string | boolean;
  readonly keepGoing?: boolean;
  readonly shard?: Shard;
  readonly timeout?: number;
  readonly json?: boolean;
}

export function addParityCommand(program: Command): void {
  program
    .command('parity')
    .description('run generated programs on two subjects, the older one first, and compare every step')
    .argument('[first]', subjectHelp, 'legacy')
    .argument('[second]', 'likewise', 'modern')
    .option('--seed <n>', 'repeat a run (default: a fresh seed)', seed)
    .option(
      '--runs <n>',
      'random programs after the sweep (default: 5000 unless another limit is given)',
      wholeNumber(0),
    )
    .option('--steps <n>', 'go on until this many steps are checked', wholeNumber(1))
    .option('--time <seconds>', 'stop after this long', seconds)
    .option('--no-sweep', 'leave out the sweep over calls, dtype pairs and layouts')
    .option('--no-ledger', 'excuse nothing, and go on past the first difference')
    .option('--keep-going', 'go on past the first difference, and group the failures by cause')
    .option('--shard <i/n>', 'run one of n parts; give every part the same seed', shard)
    .option('--timeout <seconds>', timeoutHelp, seconds)
    .option('--json', 'print the report as JSON')
    .action(async (first: string, second: string, flags: Flags) => {
      const request = {
        ...flags,
        seed: flags.seed ?? freshSeed(),
        seconds: flags.time,
        timeoutSeconds: flags.timeout,
        keepGoing: flags.keepGoing ?? flags.ledger === false,
        failuresFolder: join('.tensorshift', 'failures'),
      };
      const report = await untilInterrupted((signal) =>
        withProgress('parity', (bar) =>
          runRequest(first, second, request, {
            signal,
            onProgress: ({ done, steps, failures }) =>
              bar.update(done, `${counted(steps, 'step')}, ${counted(failures, 'failure')}`),
          }),
        ),
      );
      if (flags.json) printJson(report);
      else console.log(describeParity(report));
      process.exitCode = report.holds ? 0 : report.failures.length > 0 ? 1 : 2;
    });
}
