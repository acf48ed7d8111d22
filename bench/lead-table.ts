import { pythonSubjects } from './cases/case.js';
import { everydayCases } from './cases/core.js';
import { figure } from './figures.js';
import { MEAN, ratioOf, resultOf, subjectsOf } from './ratios.js';
import type { BenchReport } from './results.js';

export const leadTitle =
  'Against NumPy and Cytnx: milliseconds for a call in a plain loop on one thread, then our time over theirs';

/** With its heading row. Empty unless both modern and a Python library ran an everyday case. */
export function leadRows(report: BenchReport): string[][] {
  const results = report.results.filter((result) => everydayCases.includes(result.case));
  const [ours, theirs] = [
    subjectsOf(results, ['modern', 'modern-arena']),
    subjectsOf(results, pythonSubjects),
  ];
  const pairs = theirs.flatMap((against) => ours.map((subject) => [subject, against]));
  const cell = (value?: number): string => (value === undefined ? '' : figure(value));
  const rows = [...everydayCases, MEAN].flatMap((name) => {
    const ratios = pairs.map(([subject, against]) => cell(ratioOf(results, name, subject, against)?.value));
    const times = [...ours, ...theirs].map((subject) => cell(resultOf(results, name, subject)?.medianMs));
    return ratios.some(Boolean) ? [[name, ...times, ...ratios]] : [];
  });
  const head = ['case', ...ours, ...theirs, ...pairs.map((pair) => pair.join('/'))];
  return rows.length === 0 ? [] : [head.map((name) => name.replace(/^modern-/, '')), ...rows];
}

/** The columns that hold figures. */
export const leadFigures = ([head]: readonly string[][]): number[] => [...head.keys()].slice(1);
