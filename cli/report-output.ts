import { join } from 'node:path';
import type { Command } from 'commander';
import { harmless, shellWord } from '../parity/text/words.js';
import { messageOf } from '../support/message-of.js';
import { writeOutput } from '../support/write-output.js';
import type { Findings } from './report/findings.js';

export interface ReportFlags {
  readonly report: string | false;
  readonly json?: boolean;
}

export function withReportOptions(command: Command): Command {
  return command
    .option('--report <file>', 'where to write the HTML report', join('.tensorshift', 'report.html'))
    .option('--no-report', 'write no HTML report');
}

/** The page is an extra: whatever goes wrong with it is said, and leaves the exit status alone. */
export async function outputReport(
  { report: path, json }: ReportFlags,
  findings: () => Findings | Promise<Findings>,
): Promise<void> {
  if (path === false) return;
  try {
    const { renderPage } = await import('./report/page.js');
    const command = ['tensorshift', ...process.argv.slice(2).map(shellWord)].join(' ');
    writeOutput(path, await renderPage(await findings(), { command, time: new Date() }));
    (json ? console.error : console.log)(harmless(`Report: ${path}`));
  } catch (error) {
    console.error(harmless(`The report was not written. ${messageOf(error)}`));
  }
}
