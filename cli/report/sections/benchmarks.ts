import { figure, measured, range, times, verdict } from '../../../bench/figures.js';
import { leadFigures, leadRows, leadTitle } from '../../../bench/lead-table.js';
import type { BenchReport, CaseSummary } from '../../../bench/results.js';
import {
  describeAdapter,
  describeFootprints,
  describeMachine,
  growthRows,
  libraryLines,
  skippedLines,
} from '../../../bench/text.js';
import { type Content, html, type Markup } from '../html.js';
import { badge, paragraphs, type Section, table } from '../parts.js';
import { casePlot, caseTitle } from '../plots/case.js';

function caseFigure(report: BenchReport, summary: CaseSummary): Markup {
  const results = report.results.filter((result) => result.case === summary.name);
  return html`<figure class="card plot"><figcaption><h3>${caseTitle(report, summary)}</h3><p class="note">${summary.work}</p></figcaption>
<div class="wide">${casePlot(summary.name, results, 'wide')}</div><div class="narrow">${casePlot(summary.name, results, 'narrow')}</div></figure>\n`;
}

function leadTable(report: BenchReport): Content {
  const rows = leadRows(report);
  return rows.length > 0 && html`<p>${leadTitle}.</p>${table(rows, leadFigures(rows))}`;
}

function targetsTable({ targets }: BenchReport): Content {
  const rows = targets.map((target) => [
    badge(target.holds ? 'holds' : 'missed', verdict(target)),
    target.case,
    `${target.subject} ${target.claim}`,
    measured(target),
  ]);
  return (
    rows.length > 0 &&
    html`<h3>Speed targets</h3>${paragraphs(['A missed target does not fail the run.'])}${table([['outcome', 'case', 'claim', 'measured'], ...rows])}`
  );
}

function timesTable(report: BenchReport): Content {
  const rows = report.cases.flatMap((summary) =>
    report.results
      .filter((result) => result.case === summary.name)
      .map(({ subject, medianMs, intervalMs, ratio }) => [
        caseTitle(report, summary),
        subject,
        figure(medianMs),
        range(intervalMs),
        `${Math.floor(intervalMs.confidence * 100)}%`,
        ratio ? times(ratio) : 'baseline',
      ]),
  );
  const head = ['case', 'subject', 'median ms', 'interval', 'confidence', 'against the baseline'];
  return (
    rows.length > 0 &&
    html`<details><summary>All times, as a table</summary>${table([head, ...rows], [2, 3, 4, 5])}</details>`
  );
}

export function benchmarksSection(report: BenchReport): Section {
  const { cases, growth, footprints, machine, adapter, quick } = report;
  const notes = [
    `${describeMachine(machine)}.${quick ? ' A quick run, with fewer and shorter rounds.' : ''}`,
    ...(adapter === undefined ? [] : [describeAdapter(adapter)]),
    ...libraryLines(report),
    ...skippedLines(report),
  ];
  const plots = html`<p>Median time of one call, with its interval, on a log scale: further left is faster.</p>
${cases.map((summary) => caseFigure(report, summary))}`;
  return {
    title: 'Benchmarks',
    body: html`${leadTable(report)}${cases.length > 0 && plots}${paragraphs(notes)}${timesTable(report)}${targetsTable(report)}
${growth.length > 0 && html`<h3>Growth at ten times the size</h3>${table(growthRows(report), [2, 3, 4, 5])}`}
${footprints.length > 0 && html`<p>${describeFootprints(footprints)}</p>`}`,
  };
}
