import type { Command } from 'commander';
import { subjectNames } from '../bench/cases/case.js';
import { readAroundFigures, writeFigures } from '../bench/markdown.js';
import { caseNames, runBenchmarks } from '../bench/run.js';
import { describeBench } from '../bench/text.js';
import { harmless } from '../parity/text/words.js';
import { writeOutput } from '../support/write-output.js';
import { printJson, untilInterrupted, withProgress } from './output.js';
import { benchCheck } from './report/checks.js';
import { outputReport, type ReportFlags, withReportOptions } from './report-output.js';

interface Flags extends ReportFlags {
  readonly subjects?: string[];
  readonly quick?: boolean;
  readonly markdown?: string;
  readonly svg?: string;
}

export function addBenchCommand(program: Command): void {
  withReportOptions(program.command('bench'))
    .description('time modern against legacy, NumPy, Cytnx and others, or two builds of Cytnx')
    .argument('[cases...]', `${caseNames.join(', ')} (default: all)`)
    .option(
      '--subjects <names>',
      `some of ${subjectNames.join(', ')}, with commas between; cytnx:PYTHON and numpy:PYTHON name an interpreter`,
      (text) => text.split(','),
    )
    .option('--quick', 'fewer and shorter rounds, at the same sizes')
    .option('--markdown <file>', 'rewrite the figures between the markers of a Markdown file')
    .option('--svg <file>', 'also draw the times as one standalone plot')
    .option('--json', 'print the report as JSON')
    .action((cases: string[], flags: Flags) =>
      untilInterrupted(async (signal) => {
        const { subjects, quick, markdown, svg, json } = flags;
        // A file without markers is refused now, and not after minutes of timing.
        if (markdown !== undefined) readAroundFigures(markdown);
        const report = await withProgress('bench', (bar) =>
          runBenchmarks({ cases, subjects, quick, signal, onProgress: bar.update }),
        );
        if (json) printJson(report);
        else console.log(harmless(describeBench(report)));
        process.exitCode = report.failures.length > 0 ? 1 : report.holds && !signal.aborted ? 0 : 2;
        await outputReport(flags, () => ({ checks: [benchCheck(report, signal.aborted)], bench: report }));
        if (markdown !== undefined && process.exitCode === 0) writeFigures(markdown, report);
        if (svg !== undefined && process.exitCode === 0)
          writeOutput(svg, (await import('./report/plots/overview.js')).overviewSvg(report));
      }),
    );
}
