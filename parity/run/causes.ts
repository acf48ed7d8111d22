import { join } from 'node:path';
import { allShrinkers, roughShrinkers } from '../generate/arbitrary.js';
import type { Ledger } from '../ledger/entry.js';
import { writePrograms } from '../program/files.js';
import { toCode } from '../program/to-code.js';
import type { Observation, RecordedStep } from '../program/types.js';
import type { Pair } from './judge.js';
import type { Failure } from './report.js';
import { type Case, shrink, stepsOf } from './shrink.js';

export interface CauseOptions {
  readonly ledger: Ledger;
  readonly seed: number;
  /** Each failure is saved as this path plus `.jsonl`, the later ones numbered. */
  readonly saveAs?: readonly [folder: string, stem: string];
  readonly signal?: AbortSignal;
}

/** What is left once shrinking has tried to do without it: the call, its dtypes, and a permuted layout. */
function causeOf({ plan, finding }: Case): string {
  const { record, dtypes, layout } = plan[finding.index];
  const { aspect } = finding.difference;
  if (aspect === 'dtype' && dtypes.length === 2) return `the dtype of ${dtypes.toSorted().join(' with ')}`;
  const of = dtypes.length === 0 ? '' : ` of ${dtypes.join(' and ')}`;
  return `${record.id}${of}${layout.includes('permuted') ? ', permuted' : ''}: ${aspect}`;
}

function likenessOf({ plan, finding }: Case): string {
  const { record, dtypes, layout } = plan[finding.index];
  return finding.difference.aspect === 'leak'
    ? `leak ${record.id}`
    : `${record.id} ${dtypes} ${layout} ${finding.difference.aspect}`;
}

/** Parity compares neither capacity nor the wording of a refusal, so a saved program must not demand them. */
export function asExpectation({ message: _, changed, ...rest }: Observation): Observation {
  if (changed === undefined) return rest;
  const snapshots = Object.entries(changed).map(([name, snapshot]) => [
    name,
    { ...snapshot, capacity: undefined },
  ]);
  return { ...rest, changed: Object.fromEntries(snapshots) };
}

/** Shrinks failures and groups them by cause. Each new cause is saved at once, so an interrupt loses none. */
export class Causes {
  private readonly byCause = new Map<string, Failure>();
  private readonly byLikeness = new Map<string, Failure>();

  constructor(
    private readonly pair: Pair,
    private readonly options: CauseOptions,
  ) {}

  get failures(): Failure[] {
    return [...this.byCause.values()];
  }

  async add(found: Case, seconds: number): Promise<void> {
    const likeness = likenessOf(found);
    const failure = this.byLikeness.get(likeness) ?? (await this.identify(found, seconds));
    this.byLikeness.set(likeness, failure);
    failure.occurrences++;
  }

  private async identify(found: Case, foundAfterSeconds: number): Promise<Failure> {
    const { ledger, seed, saveAs, signal } = this.options;
    const rough = await shrink(this.pair, ledger, found, roughShrinkers, signal);
    const smallest = this.byCause.has(causeOf(rough))
      ? rough
      : await shrink(this.pair, ledger, rough, allShrinkers, signal);
    const cause = causeOf(smallest);
    const known = this.byCause.get(cause);
    if (known !== undefined) return known;

    const { index, sides, difference, expected } = smallest.finding;
    const steps = stepsOf(smallest).map(
      (step, i): RecordedStep => ({ ...step, expect: asExpectation(expected[i]) }),
    );
    const number = this.byCause.size === 0 ? '' : `-${this.byCause.size + 1}`;
    const file = saveAs && join(saveAs[0], `${saveAs[1]}${number}.jsonl`);
    if (file !== undefined) writePrograms(file, [{ id: cause, exact: true, steps }]);
    const { record, dtypes } = smallest.plan[index];
    const failure: Failure = {
      cause,
      call: record.id,
      dtypes,
      sides,
      difference,
      steps,
      code: toCode(steps),
      shrunkFrom: found.plan.length,
      seed,
      foundAfterSeconds,
      occurrences: 0,
      file,
    };
    this.byCause.set(cause, failure);
    return failure;
  }
}
