import type { Command } from 'commander';
import { accept } from '../parity/run/accept.js';
import type { ParityReport } from '../parity/run/report.js';
import { ledgerOf } from '../parity/run/request.js';
import { describeCoverage } from '../parity/text/counts.js';
import { toJunit } from '../parity/text/junit.js';
import { describeParity } from '../parity/text/parity.js';
import { writeOutput } from '../support/write-output.js';
import { exitStatusOf, printJson } from './output.js';
import { parityCheck } from './report/checks.js';
import { outputReport, type ReportFlags, withReportOptions } from './report-output.js';

export interface OutputFlags extends ReportFlags {
  readonly ledger?: string | false;
  readonly accept?: string;
  readonly junit?: string;
  readonly coverage?: boolean;
}

export function withOutputOptions(command: Command): Command {
  return withReportOptions(command)
    .option('--accept <file>', 'write the changes and fixes into this ledger; a regression is never accepted')
    .option('--coverage', 'list the dtypes and layouts that each call reached')
    .option('--junit <file>', 'also write the result as JUnit XML')
    .option('--json', 'print the report as JSON');
}

export async function outputParity(found: ParityReport, flags: OutputFlags): Promise<void> {
  const report = flags.accept === undefined ? found : accept(found, flags.accept, flags.ledger || undefined);
  if (flags.json) printJson(report);
  else console.log((flags.coverage ? `${describeCoverage(report)}\n\n` : '') + describeParity(report));
  if (flags.junit !== undefined) writeOutput(flags.junit, toJunit(report));
  process.exitCode = exitStatusOf(report);
  await outputReport(flags, async () => {
    const { entries: ledger, accepted } = await ledgerOf(
      flags.ledger ?? (report === found ? undefined : flags.accept),
    );
    return { checks: [parityCheck(report)], parities: [report], ledger, accepted };
  });
}
