import { availableParallelism, cpus, loadavg } from 'node:os';
import { matrixRoutines } from '../lapack/index.js';
import { UsageError } from '../support/usage-error.js';
import { type Case, type SubjectName, subjectNames } from './cases/case.js';
import { gpuCases } from './cases/gpu.js';
import { caseNamed, cases, choose } from './cases/index.js';
import { entrantNamed, kindNamed } from './entrants.js';
import type { BenchReport, CaseSummary, Machine, Result } from './results.js';
import { finished, type Race, schedules, type Times, timeInRounds } from './rounds.js';
import { measureScaling, type Scaling } from './scaling.js';
import { median, medianInterval, ratioOfMedians } from './statistics.js';
import { judgeTargets } from './targets.js';

export interface BenchOptions {
  /** By default, all. */
  readonly cases?: readonly string[];
  /** By default, all. Builds of one library are compared with the one that is named first. */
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

/** The cases that one of the subjects runs, and the subjects that run one of the cases. */
function select({ cases: typedCases = [], subjects: typedSubjects = [] }: BenchOptions): {
  names: string[];
  subjects: string[];
} {
  const subjects = typedSubjects.length === 0 ? subjectNames : typedSubjects;
  const kinds = subjects.map(kindNamed);
  const runs = (kind: SubjectName, name: string): boolean =>
    name === SCALING ? kind === 'modern' : caseNamed(name).subjects.includes(kind);
  const asked =
    typedCases.length === 0 ? caseNames : typedCases.map((name) => choose('case', name, caseNames));
  const names = [...new Set(asked)].filter((name) => kinds.some((kind) => runs(kind, name)));
  if (names.length === 0)
    throw new UsageError(`bench: none of these cases is run by ${subjects.join(' or ')}.`);
  return { names, subjects: subjects.filter((_, index) => names.some((name) => runs(kinds[index], name))) };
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
    ...(index > 0 && { ratio: ratioOfMedians(roundsMs, field[0].roundsMs) }),
  }));

const summaryOf = (benchCase: Case, baseline: string): CaseSummary => ({
  name: benchCase.name,
  work: benchCase.work,
  baseline,
  device: gpuCases.includes(benchCase) ? 'gpu' : 'cpu',
});

export async function runBenchmarks(options: BenchOptions = {}): Promise<BenchReport> {
  const { quick = false, signal } = options;
  const { names, subjects } = select(options);
  const found = [
    ...new Map(subjects.map(entrantNamed).map((entrant) => [entrant.subject, entrant])).values(),
  ];
  const entrants = found.filter((entrant) => 'start' in entrant);
  const skipped = found.filter((entrant) => 'reason' in entrant);

  // Asked now, so that a bad TENSORSHIFT_LAPACK is refused before anything is timed.
  const routines = entrants.some(({ kind }) => kind === 'modern' || kind === 'modern-arena')
    ? matrixRoutines().name
    : undefined;

  const [start, machine] = [performance.now(), thisMachine()];
  const everyTime: Times[] = [];
  const results: Result[] = [];
  const summaries: CaseSummary[] = [];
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
    const entries = benchCase.subjects
      .flatMap((kind) => entrants.filter((entrant) => entrant.kind === kind))
      .filter(({ subject }) => !skipped.some((skip) => skip.subject === subject))
      .map((entrant) => ({ ...entrant, case: name, size: benchCase.size }));
    const field = await timeInRounds(entries, race);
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
    versions: Object.fromEntries(
      everyTime.flatMap(({ subject, version }) => (version ? [[subject, version]] : [])),
    ),
    matrixRoutines: routines,
    adapter: everyTime.find((times) => times.adapter)?.adapter,
    quick,
    seconds: (performance.now() - start) / 1000,
    holds: results.length + scaling.growth.length > 0 && failures.length === 0,
  };
}
