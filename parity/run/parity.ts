import { setImmediate } from 'node:timers/promises';
import type { CallRecord } from '../calls/record.js';
import type { SweepProgram } from '../generate/cells.js';
import { focusOf, within } from '../generate/focus.js';
import type { Narrowing } from '../generate/narrowing.js';
import { Schedule, type Shard } from '../generate/schedule.js';
import type { Ledger } from '../ledger/entry.js';
import type { PlannedStep } from '../ledger/plan.js';
import { SubjectLost } from '../subjects/subject.js';
import type { Budget } from './budget.js';
import { Builds } from './builds.js';
import { type CauseOptions, Causes } from './causes.js';
import { Checker } from './checker.js';
import type { Pair } from './judge.js';
import type { Referee } from './referee.js';
import { isInPython, repertoireOf } from './repertoire.js';
import { anyCarriedOut, type ParityReport } from './report.js';

export interface Progress {
  /** From 0 to 1. */
  readonly done: number;
  readonly steps: number;
  readonly failures: number;
}

export interface RunOptions extends Budget, Narrowing {
  readonly seed: number;
  readonly ledger: Ledger;
  readonly shard?: Shard;
  /** Goes on past the first difference, and groups the failures by cause. */
  readonly keepGoing?: boolean;
  /** Sorts the differences into regressions, changes and fixes, as between two outside subjects. */
  readonly sorts?: boolean;
  /** Where failing programs are saved. They are not saved without it. */
  readonly failuresFolder?: string;
  readonly signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

/** Of a timed run: the share of large operands, and the point at which the sweep gives way to random programs. */
const usualShares = { large: 3 / 4, sweep: 4 / 5, mostInRandom: Infinity };
/** There one large program costs as much as a thousand small ones, which find most faults. */
const sharesInPython = { large: 1 / 4, sweep: 5 / 6, mostInRandom: 2 ** 12 + 1 };

/** One of our own subjects is a standard for the other. Two outside ones are two builds, and either may be wrong. */
async function refereeFor(pair: Pair, sorts: boolean | undefined, options: CauseOptions): Promise<Referee> {
  const areOutside = pair.first.resolves === undefined && pair.second.resolves === undefined;
  if (!sorts && !areOutside && options.ledger.accepted.length === 0) return new Causes(pair, options);
  const builds = new Builds(pair, options);
  await builds.prepare();
  return builds;
}

export async function runParity(pair: Pair, options: RunOptions): Promise<ParityReport> {
  const {
    seed,
    ledger,
    signal,
    failuresFolder,
    shard = { index: 1, count: 1 },
    seconds = Infinity,
  } = options;
  const runs =
    options.runs ?? (options.steps === undefined && options.seconds === undefined ? 5000 : Infinity);
  const stepsWanted = (options.steps ?? Infinity) / shard.count;
  const started = performance.now();
  const elapsed = (): number => (performance.now() - started) / 1000;
  const { depth = seconds < Infinity ? 'utmost' : 'full', mostElements } = options;
  const sides = { first: pair.first.name, second: pair.second.name };
  const focus = focusOf(options, repertoireOf(sides));
  const schedule = new Schedule(seed, shard, { focus, depth, mostElements, numpyScalars: isInPython(sides) });
  const stem = shard.count === 1 ? `${seed}` : `${seed}-shard${shard.index}`;
  const referee = await refereeFor(pair, options.sorts, {
    ledger,
    seed,
    signal,
    saveAs: failuresFolder === undefined ? undefined : [failuresFolder, stem],
  });
  const checker = new Checker(referee, { ...options, elapsed });
  const { tally, unsupported } = checker;
  const wanted = (): CallRecord[] => focus.records.filter((record) => !unsupported.givenUp.has(record));
  const sweep = { done: 0, cells: schedule.sweepSize };
  const large = { done: 0, cells: options.sweep === false ? 0 : schedule.largeSize };
  const programsWanted = (options.sweep === false ? 0 : sweep.cells) + large.cells + runs / shard.count;
  const shares = isInPython(sides) ? sharesInPython : usualShares;
  let [drawn, lastPause, largeSeconds] = [0, 0, 0];

  async function check(plan: readonly PlannedStep[], cells = 1): Promise<void> {
    drawn += cells;
    if (elapsed() - lastPause > 0.1) {
      const checked = tally.checked;
      const done = Math.min(1, Math.max(drawn / programsWanted, checked / stepsWanted, elapsed() / seconds));
      options.onProgress?.({ done, steps: checked, failures: referee.failed });
      // Subjects in this process never wait, and signals would go unheard.
      await setImmediate();
      lastPause = elapsed();
    }
    await checker.send(within(focus, plan));
  }

  const largePrograms: Iterator<SweepProgram> = schedule.large(wanted);

  async function checkLargeWhile(isTurn: () => boolean): Promise<void> {
    while (large.done < large.cells && !checker.isOver && isTurn()) {
      const { plan, cells } = largePrograms.next().value;
      await check(plan, cells);
      large.done += cells;
    }
  }

  /** Against the clock, large operands get their share of every few seconds. Otherwise they keep pace with the sweep. */
  async function checkLarge(): Promise<void> {
    if (seconds === Infinity)
      return checkLargeWhile(() => large.done * sweep.cells <= sweep.done * large.cells);
    const owed = shares.large * elapsed() - largeSeconds;
    if (large.done >= large.cells || owed < shares.large * (1 - shares.large) * Math.min(2.5, seconds / 4))
      return;
    const [from, earlier] = [elapsed(), largeSeconds];
    const spent = (): number => earlier + elapsed() - from;
    await checkLargeWhile(() => elapsed() < seconds && spent() < shares.large * elapsed());
    // The programs still under way count too, and on a slow subject they can outlast a whole turn.
    await checker.settleAll();
    largeSeconds = spent();
  }

  async function checkAll(): Promise<void> {
    for (const plan of shard.index === 1 ? (referee.opening?.(options.sweep !== false) ?? []) : [])
      if (focus.records.includes(plan[plan.length - 1]?.record)) await check(plan, 0);
    for (const { plan, cells } of options.sweep === false ? [] : schedule.sweep(wanted)) {
      if (checker.isOver || elapsed() > seconds * shares.sweep) break;
      await check(plan, cells);
      sweep.done += cells;
      await checkLarge();
    }
    let fruitless = 0;
    for (const plan of schedule.random(runs, wanted, shares.mostInRandom)) {
      const before = tally.checked;
      // A subject that supports nothing would never reach a number of steps.
      if (checker.isOver || elapsed() > seconds || before >= stepsWanted || fruitless > 5000) break;
      await check(plan);
      fruitless = tally.checked > before ? 0 : fruitless + 1;
      await checkLarge();
    }
    await checker.settleAll();
    if (!checker.isOver) await referee.finish?.();
  }

  const mishaps: string[] = [];
  await checkAll().catch((error: unknown) => {
    // The crash from which a subject did not recover is still worth reporting.
    if (!(checker.failed && error instanceof SubjectLost)) throw error;
    mishaps.push(`The run ended early. ${error.message}`);
  });

  const { first, second } = pair;
  if (!checker.failed && !anyCarriedOut(tally.steps) && tally.firstRefusal !== undefined)
    mishaps.push(`The first refusal of ${first.name}: ${tally.firstRefusal}`);
  const narrowedTo = [options.calls, options.dtypes].flatMap((names) => names?.join(', ') ?? []).join(' in ');
  const interrupted = signal?.aborted === true;
  return {
    ...sides,
    notes: [
      ...new Set([first.note, second.note].flatMap((note) => note ?? [])),
      ...[...unsupported.reasons].map((reason) => `Unsupported: ${reason}`),
      ...(narrowedTo ? [`The run was narrowed to ${narrowedTo}.`] : []),
      ...(referee.notes ?? []),
      ...mishaps,
    ],
    seed,
    settings: `${options.sweep === false ? 'no' : 'the'} sweep, ${runs === Infinity ? 'unlimited' : runs} runs and ${ledger.entries.length} ledger entries${mostElements === undefined ? '' : `, up to ${mostElements} elements`}${narrowedTo && `, only ${narrowedTo}`}`,
    shards: [`${shard.index}/${shard.count}`],
    holds: !checker.failed && !interrupted && anyCarriedOut(tally.steps),
    interrupted,
    seconds: elapsed(),
    programs: tally.programs,
    sweep,
    large: { ...large, ...tally.largest },
    steps: tally.steps,
    unsupported: unsupported.counts,
    coverage: tally.coverage,
    ...referee.findings(),
  };
}
