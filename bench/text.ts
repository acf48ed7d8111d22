import { figure, measured, range, times, verdict } from './figures.js';
import type { Adapter, BenchReport, CaseSummary, Machine } from './results.js';

/** Pads each column to its widest cell. Those in `numeric` are set flush right. */
function columns(rows: readonly (readonly string[])[], numeric: readonly number[] = []): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column].length));
  const pad = (cell: string, column: number): string =>
    numeric.includes(column) ? cell.padStart(width(column)) : cell.padEnd(width(column));
  return rows.map((row) => `  ${row.map(pad).join('  ')}`.trimEnd());
}

export const describeMachine = ({ cpu, cores, platform, node }: Machine): string =>
  `${cpu}, ${cores} cores, ${platform}, Node ${node}`;

export const describeAdapter = ({ description, software }: Adapter): string =>
  `WebGPU adapter: ${description}.${software ? ' It runs on the CPU, so its times say nothing about GPUs.' : ''}`;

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

function targetTable({ targets }: BenchReport, goal: boolean): string[] {
  const chosen = targets.filter((target) => target.goal === goal);
  const rows = chosen.map((target) => [
    target.case,
    `${target.subject} ${target.claim}`,
    measured(target),
    verdict(target),
  ]);
  const held = chosen.filter((target) => target.holds).length;
  return rows.length === 0
    ? []
    : [`${goal ? 'Goals' : 'Targets'}: ${held} of ${rows.length} hold`, ...columns(rows)];
}

function growthTable({ growth, footprints }: BenchReport): string[] {
  if (growth.length === 0) return [];
  const rows = growth.map(({ case: name, subject, work, time, rawTime, peakMemory, holds }) => [
    name,
    subject,
    `${figure(work)} x`,
    times(time),
    `${figure(rawTime.value)} x`,
    `${figure(peakMemory)} x`,
    holds ? 'holds' : 'missed',
  ]);
  return [
    'scaling: growth at ten times the size',
    ...columns([['', '', 'work', 'time', "raw's time", 'peak memory', ''], ...rows]),
    ...(footprints.length === 0 ? [] : [`  ${describeFootprints(footprints)}`]),
  ];
}

export function describeFootprints(footprints: BenchReport['footprints']): string {
  const most = (size: 0 | 1): string =>
    `${Math.max(...footprints.map(({ extraBytes }) => extraBytes[size]))} at ${footprints[0].elements[size].toLocaleString('en-US')}`;
  const missed = footprints.filter(({ holds }) => !holds).map(({ dtype }) => dtype);
  const ending = missed.length === 0 ? 'holds' : `missed by ${missed.join(', ')}`;
  return `Bytes beyond a tensor's elements, the most of any dtype: ${most(0)} elements and ${most(1)}: ${ending}.`;
}

function notes({ machine, adapter, skipped, failures, results, growth, seconds }: BenchReport): string[] {
  const samples = results.reduce((sum, result) => sum + result.samples, 0).toLocaleString('en-US');
  return [
    ...skipped.map(({ subject, reason }) => `Skipped ${subject}: ${reason}`),
    ...failures.map(({ case: name, subject, message }) => `FAILED ${name} on ${subject}: ${message}`),
    ...(adapter ? [describeAdapter(adapter)] : []),
    ...(results.length > 0 ? [`Medians of ${samples} checked calls, with intervals in brackets.`] : []),
    ...(results.length + growth.length === 0 ? ['Nothing was timed.'] : []),
    `${describeMachine(machine)}, ${Math.round(seconds)} s.`,
    ...(machine.load >= machine.cores
      ? [`The machine was busy (load ${figure(machine.load)}), so the times are noisy.`]
      : []),
  ];
}

export function describeBench(report: BenchReport): string {
  return [
    ...report.cases.map((summary) => caseTable(report, summary)),
    growthTable(report),
    targetTable(report, false),
    targetTable(report, true),
    notes(report),
  ]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}
