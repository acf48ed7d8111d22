import type { Command } from 'commander';
import { ledgerEntries } from '../parity/ledger/index.js';
import { seconds, seed } from './arguments.js';
import { printJson, untilInterrupted, withProgress } from './output.js';
import { overallOutcome } from './report/checks.js';
import { outputReport, type ReportFlags, withReportOptions } from './report-output.js';

interface Flags extends ReportFlags {
  readonly seed: number;
  readonly time: number;
}

const exitStatuses = { holds: 0, fails: 1, undecided: 2 };

async function tour(flags: Flags): Promise<void> {
  const { runTour } = await import('./report/tour/run.js');
  const { describeEnd, describeNextCommands, describeStage, tourOpening } = await import(
    './report/tour/text.js'
  );
  const say = (text: string): void => void (flags.json || console.log(text));
  const report = await untilInterrupted((signal) => {
    say(tourOpening);
    return runTour({
      seed: flags.seed,
      seconds: flags.time,
      signal,
      async present(name, run) {
        const result = await withProgress(name, (bar) => run(bar.update));
        say(describeStage(name, result));
        return result;
      },
    });
  });
  process.exitCode = exitStatuses[overallOutcome(report.checks)];
  if (flags.json) printJson(report);
  say(describeEnd(report));
  await outputReport(flags, () => ({ ...report, ledger: ledgerEntries }));
  say(describeNextCommands());
}

export function addTourCommand(program: Command): void {
  const command = program
    .command('tour')
    .description(
      'see it all in under a minute: replay, DMRG, parity on the CPU and WebGPU, a benchmark, the checklist',
    )
    .option('--seed <n>', 'the seed of the generated programs', seed, 1)
    .option('--time <seconds>', 'the time to share among the stages', seconds, 45)
    .option('--json', 'print the report as JSON');
  withReportOptions(command).action(tour);
}
