import { figure, measured, range, times, verdict } from './figures.js';
import { leadFigures, leadRows, leadTitle } from './lead-table.js';
import type { Adapter, BenchReport, CaseSummary, Footprint, Machine, TargetResult } from './results.js';

const whole = (count: number): string => count.toLocaleString('en-US');

/** Pads each column to its widest cell. Those in `numeric` are set flush right. */
function columns(rows: readonly (readonly string[])[], numeric: readonly number[] = []): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column].length));
  const pad = (cell: string, column: number): string =>
    numeric.includes(column) ? cell.padStart(width(column)) : cell.padEnd(width(column));
  return rows.map((row) => `  ${row.map(pad).join('  ')}`.trimEnd());
}

export const describeMachine = ({ cpu, cores, platform, node }: Machine): string =>
  `${cpu}, ${cores} cores, ${platform}, Node ${node}`;

export const busyLines = ({ load, cores }: Machine): string[] =>
  load >= cores ? [`The machine was busy (load ${figure(load)}), so the times are noisy.`] : [];

export const describeAdapter = ({ description, software }: Adapter): string =>
  `WebGPU adapter: ${description}.${software ? ' It runs on the CPU, so its times say nothing about GPUs.' : ''}`;

export function describeFootprints(footprints: readonly Footprint[]): string {
  const [small, large] = [0, 1].map((size) => {
    const most = Math.max(...footprints.map(({ extraBytes }) => extraBytes[size]));
    return `${whole(most)} bytes at ${whole(footprints[0].elements[size])}`;
  });
  const missed = footprints.filter(({ holds }) => !holds).map(({ dtype }) => dtype);
  const ending = missed.length === 0 ? 'holds' : `missed by ${missed.join(', ')}`;
  return `Beyond its elements, a tensor of any dtype takes at most ${small} elements and ${large}: ${ending}.`;
}

export const targetRow = (target: TargetResult): string[] => [
  target.case,
  `${target.subject} ${target.claim}`,
  measured(target),
  verdict(target),
];

/** With their heading row. */
export const growthRows = ({ growth }: BenchReport): string[][] => [
  ['case', 'subject', 'work', 'time', "raw's time", 'peak memory', ''],
  ...growth.map(({ case: name, subject, work, time, rawTime, peakMemory, holds }) => [
    name,
    subject,
    `${figure(work)} x`,
    times(time),
    `${figure(rawTime.value)} x`,
    `${figure(peakMemory)} x`,
    holds ? 'holds' : 'missed',
  ]),
];

export const skippedLines = ({ skipped }: BenchReport): string[] =>
  skipped.map(({ subject, reason }) => `Skipped ${subject}: ${reason}`);

/** Which outside code ran. */
export const libraryLines = ({ versions, matrixRoutines }: BenchReport): string[] => [
  ...Object.entries(versions).map(([subject, version]) => `${subject} is ${version}.`),
  ...(matrixRoutines === undefined ? [] : [`Matrix routines: ${matrixRoutines}.`]),
];

function caseTable(
  { results, adapter }: BenchReport,
  { name, work, baseline, device }: CaseSummary,
): string[] {
  const rows = results
    .filter((result) => result.case === name)
    .map(({ subject, medianMs, ratio }) => [
      subject,
      `${figure(medianMs)} ms`,
      ...(ratio ? [figure(ratio.value), `x ${baseline} ${range(ratio)}`] : ['', '']),
    ]);
  const label = device === 'gpu' && adapter?.software ? ' (software adapter)' : '';
  return [`${name}: ${work}${label}`, ...columns(rows, [1, 2])];
}

function leadTable(report: BenchReport): string[] {
  const rows = leadRows(report);
  return rows.length === 0 ? [] : [leadTitle, ...columns(rows, leadFigures(rows))];
}

function targetTable({ targets }: BenchReport): string[] {
  if (targets.length === 0) return [];
  const held = targets.filter((target) => target.holds).length;
  return [`Targets: ${held} of ${targets.length} hold`, ...columns(targets.map(targetRow))];
}

function growthTable(report: BenchReport): string[] {
  if (report.growth.length === 0) return [];
  return [
    'scaling: growth at ten times the size',
    ...columns(growthRows(report)),
    ...(report.footprints.length === 0 ? [] : [`  ${describeFootprints(report.footprints)}`]),
  ];
}

function notes(report: BenchReport): string[] {
  const { machine, adapter, failures, results, growth, seconds } = report;
  const samples = results.reduce((sum, result) => sum + result.samples, 0);
  return [
    ...libraryLines(report),
    ...skippedLines(report),
    ...failures.map(({ case: name, subject, message }) => `FAILED ${name} on ${subject}: ${message}`),
    adapter && describeAdapter(adapter),
    samples > 0 && `Medians of checked rounds, ${whole(samples)} calls in all, with intervals in brackets.`,
    samples + growth.length === 0 && 'Nothing was timed.',
    `${describeMachine(machine)}, ${Math.round(seconds)} s.`,
    ...busyLines(machine),
  ].filter((line) => typeof line === 'string');
}

export function describeBench(report: BenchReport): string {
  return [
    leadTable(report),
    targetTable(report),
    ...report.cases.map((summary) => caseTable(report, summary)),
    growthTable(report),
    notes(report),
  ]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}
