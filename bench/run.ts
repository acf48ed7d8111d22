import { availableParallelism, cpus, loadavg } from 'node:os';
import { UsageError } from '../support/usage-error.js';
import { type Case, subjectNames } from './cases/case.js';
import { gpuCases } from './cases/gpu.js';
import { caseNamed, cases, choose } from './cases/index.js';
import type { BenchReport, CaseSummary, Machine, Result, Skipped } from './results.js';
import { finished, type Race, schedules, type Times, timeInRounds } from './rounds.js';
import { measureScaling, type Scaling } from './scaling.js';
import { median, medianInterval, pairedRatio } from './statistics.js';
import { judgeTargets } from './targets.js';

export interface BenchOptions {
  /** By default, all. */
  readonly cases?: readonly string[];
  /** By default, all. */
  readonly subjects?: readonly string[];
  /** Fewer and shorter rounds, at the same sizes. */
  readonly quick?: boolean;
  /** Stops the run, which then reports the cases that had finished. */
  readonly signal?: AbortSignal;
  /** `done` runs from 0 to 1. */
  onProgress?(done: number, detail: string): void;
}

const SCALING = 'scaling';

export const caseNames: readonly string[] = [...cases.map(({ name }) => name), SCALING];

function chosen<Name extends string>(
  kind: string,
  all: readonly Name[],
  typed: readonly string[] = [],
): Name[] {
  return [...new Set(typed.length === 0 ? all : typed.map((name) => choose(kind, name, all)))];
}

const thisMachine = (): Machine => ({
  cpu: cpus()[0]?.model.trim() ?? 'unknown',
  cores: availableParallelism(),
  platform: `${process.platform} ${process.arch}`,
  node: process.versions.node,
  load: loadavg()[0],
});

const resultsOf = (field: readonly Times[]): Result[] =>
  field.map(({ case: name, subject, roundsMs, samples }, index) => ({
    case: name,
    subject,
    medianMs: median(roundsMs),
    intervalMs: medianInterval(roundsMs),
    roundsMs,
    samples,
    ...(index > 0 && { ratio: pairedRatio(roundsMs, field[0].roundsMs) }),
  }));

const summaryOf = (benchCase: Case, baseline: string): CaseSummary => ({
  name: benchCase.name,
  work: benchCase.work,
  baseline,
  device: gpuCases.includes(benchCase) ? 'gpu' : 'cpu',
});

export async function runBenchmarks(options: BenchOptions = {}): Promise<BenchReport> {
  const { quick = false, signal } = options;
  const subjects = chosen('subject', subjectNames, options.subjects);
  const names = chosen('case', caseNames, options.cases).filter((name) =>
    name === SCALING
      ? subjects.includes('modern')
      : caseNamed(name).subjects.some((subject) => subjects.includes(subject)),
  );
  if (names.length === 0)
    throw new UsageError(`bench: none of these cases is run by ${subjects.join(' or ')}.`);

  const [start, machine] = [performance.now(), thisMachine()];
  const everyTime: Times[] = [];
  const results: Result[] = [];
  const summaries: CaseSummary[] = [];
  const skipped: Skipped[] = [];
  let scaling: Scaling = { growth: [], footprints: [], times: [] };
  for (const [index, name] of names.entries()) {
    const race: Race = {
      schedule: schedules[quick ? 'quick' : 'full'],
      signal,
      onProgress: (done) => options.onProgress?.((index + done) / names.length, name),
    };
    race.onProgress(0);
    if (name === SCALING) {
      scaling = await measureScaling(race);
      continue;
    }
    const benchCase = caseNamed(name);
    const entrants = benchCase.subjects
      .filter((subject) => subjects.includes(subject) && !skipped.some((skip) => skip.subject === subject))
      .map((subject) => ({ subject, case: name, size: benchCase.size }));
    const field = await timeInRounds(entrants, race);
    const timed = field.filter(finished);
    everyTime.push(...field);
    results.push(...resultsOf(timed));
    if (timed.length > 0) summaries.push(summaryOf(benchCase, timed[0].subject));
    for (const { subject, unavailable } of field)
      if (unavailable) skipped.push({ subject, reason: unavailable });
  }

  const failures = [...everyTime, ...scaling.times].flatMap(({ case: name, subject, error }) =>
    error === undefined ? [] : [{ case: name, subject, message: error }],
  );
  return {
    results,
    cases: summaries,
    targets: judgeTargets(results),
    growth: scaling.growth,
    footprints: scaling.footprints,
    skipped,
    failures,
    machine,
    adapter: everyTime.find((times) => times.adapter)?.adapter,
    quick,
    seconds: (performance.now() - start) / 1000,
    holds: results.length + scaling.growth.length > 0 && failures.length === 0,
  };
}
