import type { Command } from 'commander';
import type { ParityReport } from '../parity/run/report.js';
import { toJunit } from '../parity/text/junit.js';
import { describeCoverage, describeParity } from '../parity/text/parity.js';
import { writeOutput } from '../support/write-output.js';
import { exitStatusOf, printJson } from './output.js';

export interface OutputFlags {
  readonly json?: boolean;
  readonly junit?: string;
  readonly coverage?: boolean;
}

export function withOutputOptions(command: Command): Command {
  return command
    .option('--coverage', 'list the dtypes and layouts that each call reached')
    .option('--junit <file>', 'also write the result as JUnit XML')
    .option('--json', 'print the report as JSON');
}

export function outputParity(report: ParityReport, flags: OutputFlags): void {
  if (flags.json) printJson(report);
  else console.log((flags.coverage ? `${describeCoverage(report)}\n\n` : '') + describeParity(report));
  if (flags.junit !== undefined) writeOutput(flags.junit, toJunit(report));
  process.exitCode = exitStatusOf(report);
}
