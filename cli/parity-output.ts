import type { Command } from 'commander';
import type { ParityReport } from '../parity/run/report.js';
import { entriesOf } from '../parity/run/request.js';
import { toJunit } from '../parity/text/junit.js';
import { describeCoverage, describeParity } from '../parity/text/parity.js';
import { writeOutput } from '../support/write-output.js';
import { exitStatusOf, printJson } from './output.js';
import { parityCheck } from './report/checks.js';
import { outputReport, type ReportFlags, withReportOptions } from './report-output.js';

export interface OutputFlags extends ReportFlags {
  readonly ledger?: string | false;
  readonly junit?: string;
  readonly coverage?: boolean;
}

export function withOutputOptions(command: Command): Command {
  return withReportOptions(command)
    .option('--coverage', 'list the dtypes and layouts that each call reached')
    .option('--junit <file>', 'also write the result as JUnit XML')
    .option('--json', 'print the report as JSON');
}

export async function outputParity(report: ParityReport, flags: OutputFlags): Promise<void> {
  if (flags.json) printJson(report);
  else console.log((flags.coverage ? `${describeCoverage(report)}\n\n` : '') + describeParity(report));
  if (flags.junit !== undefined) writeOutput(flags.junit, toJunit(report));
  process.exitCode = exitStatusOf(report);
  await outputReport(flags, async () => ({
    checks: [parityCheck(report)],
    parities: [report],
    ledger: await entriesOf(flags.ledger),
  }));
}
