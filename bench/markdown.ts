import { readFileSync } from 'node:fs';
import { messageOf } from '../support/message-of.js';
import { UsageError } from '../support/usage-error.js';
import { writeWhole } from '../support/write-whole.js';
import { subjectNames } from './cases/case.js';
import { figure } from './figures.js';
import { leadRows, leadTitle } from './lead-table.js';
import { resultOf, subjectsOf } from './ratios.js';
import type { BenchReport, CaseSummary } from './results.js';
import {
  busyLines,
  describeAdapter,
  describeFootprints,
  describeMachine,
  growthRows,
  libraryLines,
  skippedLines,
  targetRow,
} from './text.js';

const START = '<!-- figures -->';
const END = '<!-- /figures -->';

/** A subject's name may hold a path. */
const literal = (text: string): string => text.replace(/[\\|<>[\]*_`&]/g, '\\$&').replace(/\s+/g, ' ');

const isFigure = (cell: string): boolean => /^[\d,.]*$/.test(cell);

function table([head, ...rows]: readonly (readonly string[])[]): string {
  if (rows.length === 0) return '';
  const rules = head.map((_, column) => (rows.every((row) => isFigure(row[column])) ? '---:' : '---'));
  return [head, rules, ...rows].map((row) => `| ${row.map(literal).join(' | ')} |`).join('\n');
}

function timesTable({ results, cases }: BenchReport, device: CaseSummary['device']): string {
  const shown = cases.filter((summary) => summary.device === device);
  const cell = ({ name }: CaseSummary, subject: string): string => {
    const result = resultOf(results, name, subject);
    return result ? figure(result.medianMs) : '';
  };
  const subjects = subjectsOf(results, subjectNames).filter((subject) =>
    shown.some((summary) => cell(summary, subject)),
  );
  return table([
    ['case', 'work', ...subjects],
    ...shown.map((summary) => [
      summary.name,
      summary.work,
      ...subjects.map((subject) => cell(summary, subject)),
    ]),
  ]);
}

/** Nothing, if it has no content. */
function section(title: string, ...parts: (string | false | undefined)[]): string {
  const content = parts.filter(Boolean);
  return content.length === 0 ? '' : [`## ${title}`, ...content].join('\n\n');
}

function figuresOf(report: BenchReport): string {
  const { machine, quick, targets, footprints, adapter } = report;
  const lead = leadRows(report);
  const times = timesTable(report, 'cpu');
  return [
    lead.length > 0 && `${leadTitle}.\n\n${table(lead)}`,
    [
      `One ${quick ? 'quick ' : ''}run on ${describeMachine(machine)}.`,
      ...libraryLines(report).map(literal),
      ...busyLines(machine),
    ].join(' '),
    ...skippedLines(report),
    section('Targets', table([['case', 'target', 'measured (interval)', ''], ...targets.map(targetRow)])),
    section('Times of all cases', times && 'Median milliseconds for one call.', times),
    section(
      'Growth at ten times the size',
      table(growthRows(report)),
      footprints.length > 0 && describeFootprints(footprints),
    ),
    section('On the GPU', adapter && describeAdapter(adapter), timesTable(report, 'gpu')),
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** The text up to the figures and the text after them. */
export function readAroundFigures(path: string): [string, string] {
  let text: string;
  try {
    text = readFileSync(path, 'utf8');
  } catch (error) {
    throw new UsageError(`bench: cannot read ${path}: ${messageOf(error)}`);
  }
  const start = text.indexOf(START);
  const end = text.indexOf(END, start);
  if (start < 0 || end < 0)
    throw new UsageError(`bench: ${path} needs a line ${START} and, after it, a line ${END}.`);
  return [text.slice(0, start + START.length), text.slice(end)];
}

/** Replaces what stands between the markers, and nothing else. */
export function writeFigures(path: string, report: BenchReport): void {
  const [before, after] = readAroundFigures(path);
  try {
    writeWhole(path, `${before}\n\n${figuresOf(report)}\n\n${after}`);
  } catch (error) {
    throw new UsageError(`bench: cannot write ${path}: ${messageOf(error)}`);
  }
}
