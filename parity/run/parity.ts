import { setImmediate } from 'node:timers/promises';
import { Schedule, type Shard } from '../generate/schedule.js';
import type { Ledger } from '../ledger/entry.js';
import type { Step } from '../program/types.js';
import { SubjectLost } from '../subjects/subject.js';
import { Causes } from './causes.js';
import { judge, type Pair, type Verdict } from './judge.js';
import { type PlannedStep, planOf } from './plan.js';
import { addTo, type ParityReport } from './report.js';
import { caseOf } from './shrink.js';
import { Tally } from './tally.js';
import { Unsupported } from './unsupported.js';

/** How much to run. The run ends at the first limit that it meets. */
export interface Budget {
  /** Random programs after the sweep, over all shards. 5,000 when no limit is given. */
  readonly runs?: number;
  /** Steps to check over all shards, the sweep's included. */
  readonly steps?: number;
  /** The sweep gets two thirds of this at most. */
  readonly seconds?: number;
  /** False leaves the sweep out. */
  readonly sweep?: boolean;
}

export interface Progress {
  /** From 0 to 1. */
  readonly done: number;
  readonly steps: number;
  readonly failures: number;
}

export interface RunOptions extends Budget {
  readonly seed: number;
  readonly ledger: Ledger;
  readonly shard?: Shard;
  /** Goes on past the first difference, and groups the failures by cause. */
  readonly keepGoing?: boolean;
  /** Where failing programs are saved. They are not saved without it. */
  readonly failuresFolder?: string;
  readonly signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

/** So many programs are under way at once, which keeps a subject in another process busy. */
const programsAhead = 6;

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
  const schedule = new Schedule(seed, shard);
  const tally = new Tally();
  const unsupported = new Unsupported();
  const stem = shard.count === 1 ? `${seed}` : `${seed}-shard${shard.index}`;
  const causes = new Causes(pair, {
    ledger,
    seed,
    signal,
    saveAs: failuresFolder === undefined ? undefined : [failuresFolder, stem],
  });
  const sweep = { done: 0, cells: schedule.sweepSize };
  const programsWanted = (options.sweep === false ? 0 : sweep.cells) + runs / shard.count;
  let [drawn, lastPause, failed] = [0, 0, false];

  const underWay: { plan: PlannedStep[]; verdict: Promise<Verdict> }[] = [];

  const isOver = (): boolean => signal?.aborted === true || (failed && !options.keepGoing);

  function supportedPart(whole: PlannedStep[]): PlannedStep[] {
    const plan = unsupported.cut(whole);
    addTo(tally.steps.skipped, 'not sent, as unsupported', whole.length - plan.length);
    return plan;
  }

  async function check(steps: readonly Step[], cells = 1): Promise<void> {
    drawn += cells;
    if (elapsed() - lastPause > 0.1) {
      const checked = tally.checked;
      const done = Math.min(1, Math.max(drawn / programsWanted, checked / stepsWanted, elapsed() / seconds));
      options.onProgress?.({ done, steps: checked, failures: causes.failures.length });
      // Subjects in this process never wait, and signals would go unheard.
      await setImmediate();
      lastPause = elapsed();
    }
    const plan = supportedPart(planOf(steps, ledger));
    if (plan.length === 0 || signal?.aborted) return;
    const verdict = judge(pair, plan);
    // It is awaited in its turn, unless the run ends first.
    verdict.catch(() => {});
    underWay.push({ plan, verdict });
    if (underWay.length >= programsAhead) await settleOldest();
  }

  async function settleOldest(): Promise<void> {
    const [oldest] = underWay.splice(0, 1);
    // Since it was sent, a subject may have turned out to lack one of its calls.
    const plan = supportedPart(oldest.plan);
    if (plan.length === 0) return;
    const verdict = await (plan.length === oldest.plan.length ? oldest.verdict : judge(pair, plan));
    // An interrupt ends the subjects' processes, which is no crash of theirs.
    if (signal?.aborted) return;
    tally.add(plan, verdict);
    if (verdict.stopped === 'unsupported' && verdict.excusedBy === undefined)
      unsupported.note(plan[verdict.compared], tally.coverage, verdict.lacks);
    if (verdict.finding === undefined) return;
    failed = true;
    await causes.add(caseOf(plan, verdict.finding), elapsed());
  }

  async function checkAll(): Promise<void> {
    for (const { steps, cells } of options.sweep === false ? [] : schedule.sweep(() => unsupported.records)) {
      if (isOver() || elapsed() > (seconds * 2) / 3) break;
      await check(steps, cells);
      sweep.done += cells;
    }
    let fruitless = 0;
    for (const steps of schedule.random(runs, () => unsupported.records)) {
      const before = tally.checked;
      // A subject that supports nothing would never reach a number of steps.
      if (isOver() || elapsed() > seconds || before >= stepsWanted || fruitless > 5000) break;
      await check(steps);
      fruitless = tally.checked > before ? 0 : fruitless + 1;
    }
    while (underWay.length > 0 && !isOver()) await settleOldest();
  }

  const mishaps: string[] = [];
  await checkAll().catch((error: unknown) => {
    // The crash from which a subject did not recover is still worth reporting.
    if (!(failed && error instanceof SubjectLost)) throw error;
    mishaps.push(`The run ended early. ${error.message}`);
  });

  const { first, second } = pair;
  const interrupted = signal?.aborted === true;
  return {
    first: first.name,
    second: second.name,
    notes: [
      ...new Set([first.note, second.note].flatMap((note) => note ?? [])),
      ...[...unsupported.reasons].map((reason) => `Unsupported: ${reason}`),
      ...mishaps,
    ],
    seed,
    settings: `${options.sweep === false ? 'no' : 'the'} sweep, ${runs === Infinity ? 'unlimited' : runs} runs and ${ledger.entries.length} ledger entries`,
    shards: [`${shard.index}/${shard.count}`],
    holds: !failed && !interrupted && tally.steps.compared > 0,
    interrupted,
    seconds: elapsed(),
    programs: tally.programs,
    sweep,
    steps: tally.steps,
    unsupported: unsupported.counts,
    coverage: tally.coverage,
    failures: causes.failures,
  };
}
