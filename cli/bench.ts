import type { Command } from 'commander';
import { subjectNames } from '../bench/cases/case.js';
import { readAroundFigures, writeFigures } from '../bench/markdown.js';
import { caseNames, runBenchmarks } from '../bench/run.js';
import { describeBench } from '../bench/text.js';
import { harmless } from '../parity/text/words.js';
import { printJson, untilInterrupted, withProgress } from './output.js';

interface Flags {
  readonly subjects?: string[];
  readonly quick?: boolean;
  readonly markdown?: string;
  readonly json?: boolean;
}

export function addBenchCommand(program: Command): void {
  program
    .command('bench')
    .description('time legacy against modern, a plain loop and other libraries')
    .argument('[cases...]', `${caseNames.join(', ')} (default: all)`)
    .option('--subjects <names>', `some of ${subjectNames.join(', ')}, with commas between`, (text) =>
      text.split(','),
    )
    .option('--quick', 'fewer and shorter rounds, at the same sizes')
    .option('--markdown <file>', 'rewrite the figures between the markers of a Markdown file')
    .option('--json', 'print the report as JSON')
    .action((cases: string[], { subjects, quick, markdown, json }: Flags) =>
      untilInterrupted(async (signal) => {
        // A file without markers is refused now, and not after minutes of timing.
        if (markdown !== undefined) readAroundFigures(markdown);
        const report = await withProgress('bench', (bar) =>
          runBenchmarks({ cases, subjects, quick, signal, onProgress: bar.update }),
        );
        if (json) printJson(report);
        else console.log(harmless(describeBench(report)));
        process.exitCode = report.failures.length > 0 ? 1 : report.holds && !signal.aborted ? 0 : 2;
        if (markdown !== undefined && process.exitCode === 0) writeFigures(markdown, report);
      }),
    );
}
