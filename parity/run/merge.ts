import { UsageError } from '../../support/usage-error.js';
import { folded, seenInAll, unfolded } from './fold.js';
import {
  addTo,
  anyCarriedOut,
  type Counts,
  type Failure,
  type ParityReport,
  type StepCounts,
} from './report.js';

function mergeCounts(all: readonly Counts[]): Counts {
  const merged: Counts = {};
  for (const counts of all) for (const [key, count] of Object.entries(counts)) addTo(merged, key, count);
  return merged;
}

function mergeTables(tables: readonly Record<string, Counts>[]): Record<string, Counts> {
  const keys = new Set(tables.flatMap((table) => Object.keys(table)));
  return Object.fromEntries(
    [...keys].map((key) => [key, mergeCounts(tables.map((table) => table[key] ?? {}))]),
  );
}

function mergeFailures(failures: readonly Failure[]): Failure[] {
  return [...new Set(failures.map(({ group }) => group))].map((group) => {
    const members = failures.filter((failure) => failure.group === group);
    const [shortest] = members.toSorted((a, b) => a.steps.length - b.steps.length);
    const causes = new Set(members.flatMap(({ cause, alike }) => [cause, ...alike]));
    causes.delete(shortest.cause);
    return {
      ...shortest,
      seen: seenInAll(members),
      alike: [...causes],
      occurrences: members.reduce((sum, { occurrences }) => sum + occurrences, 0),
    };
  });
}

/** The reports of several parts of one run, as one. */
export function mergeReports(reports: readonly ParityReport[]): ParityReport {
  const [{ first, second, seed, settings }] = reports;
  const about = (report: ParityReport): string =>
    `${report.first} against ${report.second} with seed ${report.seed}, ${report.settings}`;
  const stranger = reports.find((report) => about(report) !== about(reports[0]));
  if (stranger !== undefined)
    throw new UsageError(`These are not parts of one run: ${about(reports[0])}; and ${about(stranger)}.`);
  const sum = (figure: (report: ParityReport) => number): number =>
    reports.reduce((all, report) => all + figure(report), 0);
  const all = mergeFailures(
    unfolded(reports.flatMap((report) => [...report.failures, ...(report.tolerated ?? [])])),
  );
  const isSorted = reports.some((report) => report.tolerated !== undefined);
  const { failures, tolerated } = isSorted ? folded(all) : { failures: all, tolerated: undefined };
  const interrupted = reports.some((report) => report.interrupted);
  const steps: StepCounts = {
    compared: sum((report) => report.steps.compared),
    refused: sum((report) => report.steps.refused),
    excused: mergeCounts(reports.map((report) => report.steps.excused)),
    heldToRight: sum((report) => report.steps.heldToRight),
    differing: sum((report) => report.steps.differing),
    skipped: mergeCounts(reports.map((report) => report.steps.skipped)),
  };
  return {
    first,
    second,
    notes: [...new Set(reports.flatMap((report) => report.notes))],
    seed,
    settings,
    shards: reports.flatMap((report) => report.shards),
    holds: failures.length === 0 && !interrupted && anyCarriedOut(steps),
    interrupted,
    seconds: Math.max(...reports.map((report) => report.seconds)),
    programs: sum((report) => report.programs),
    sweep: { done: sum(({ sweep }) => sweep.done), cells: sum(({ sweep }) => sweep.cells) },
    large: reports[0].large && {
      done: sum(({ large }) => large?.done ?? 0),
      cells: sum(({ large }) => large?.cells ?? 0),
      elements: Math.max(...reports.map(({ large }) => large?.elements ?? 0)),
      rank: Math.max(...reports.map(({ large }) => large?.rank ?? 0)),
    },
    steps,
    unsupported: mergeCounts(reports.map((report) => report.unsupported)),
    coverage: {
      dtypes: mergeTables(reports.map(({ coverage }) => coverage.dtypes)),
      layouts: mergeTables(reports.map(({ coverage }) => coverage.layouts)),
    },
    failures,
    tolerated,
  };
}
