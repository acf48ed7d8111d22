import { join } from 'node:path';
import { toCode } from '../calls/to-code.js';
import { agreementOf } from '../compare/traces.js';
import type { Ledger } from '../ledger/entry.js';
import { ourLedger } from '../ledger/index.js';
import { planOf } from '../ledger/plan.js';
import { writePrograms } from '../program/files.js';
import type { Observation, RecordedStep } from '../program/types.js';
import { allShrinkers, roughShrinkers } from '../shrink/arbitrary.js';
import { SubjectLost } from '../subjects/subject.js';
import { judge, type Pair, rightAnswer } from './judge.js';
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

/**
 * Failures of one group are reported as one. With the ledger off, its entries still tell legacy's faults
 * apart; otherwise the group is the cause without its dtypes.
 */
function groupOf(found: Case, ledger: Ledger): string {
  const { record, dtypes, layout } = found.plan[found.finding.index];
  const { aspect } = found.finding.difference;
  const known = ledger.entries.length === 0 ? (planOf(stepsOf(found), ourLedger).at(-1)?.entries ?? []) : [];
  if (known.length > 0) return known[0].id;
  if (aspect === 'dtype' && dtypes.length === 2) return causeOf(found);
  return `${record.id}${layout.includes('permuted') ? ', permuted' : ''}: ${aspect}`;
}

/** Which side the reference model is on, if on either. */
async function backedSide({ plan, finding }: Case, pair: Pair): Promise<string | undefined> {
  if (finding.sides[0] === rightAnswer) return undefined;
  const steps = stepsOf({ plan, finding });
  const observations = plan.map(({ answer }) => answer);
  const isRight = (seen: readonly Observation[]): boolean =>
    agreementOf(steps, observations, seen).steps === steps.length;
  if (isRight(finding.expected)) return pair.first.name;
  return isRight((await pair.second.run(steps)).observations) ? pair.second.name : undefined;
}

/** Of a further look at a failure, which must not cost us the failure itself. */
function unlessLost(error: unknown): undefined {
  if (error instanceof SubjectLost) return undefined;
  throw error;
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
  private readonly byGroup = new Map<string, Failure>();
  private readonly byLikeness = new Map<string, Failure>();

  constructor(
    private readonly pair: Pair,
    private readonly options: CauseOptions,
  ) {}

  get failures(): Failure[] {
    return [...this.byGroup.values()];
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
    const smallest = this.byGroup.has(groupOf(rough, ledger))
      ? rough
      : await shrink(this.pair, ledger, rough, allShrinkers, signal);
    const cause = causeOf(smallest);
    const group = groupOf(smallest, ledger);
    const known = this.byGroup.get(group);
    if (known !== undefined) {
      if (cause !== known.cause && !known.alike.includes(cause)) known.alike.push(cause);
      return known;
    }

    const { index, sides, difference, expected } = smallest.finding;
    const steps = stepsOf(smallest).map(
      (step, i): RecordedStep => ({ ...step, expect: asExpectation(expected[i]) }),
    );
    const number = this.byGroup.size === 0 ? '' : `-${this.byGroup.size + 1}`;
    const file = saveAs && join(saveAs[0], `${saveAs[1]}${number}.jsonl`);
    if (file !== undefined) writePrograms(file, [{ id: cause, exact: true, steps }]);
    const { record, dtypes } = smallest.plan[index];
    // A program that shrank has failed again already.
    const again = smallest === found ? await judge(this.pair, found.plan).catch(unlessLost) : undefined;
    const failure: Failure = {
      group,
      cause,
      alike: [],
      referenceAgreesWith: await backedSide(smallest, this.pair).catch(unlessLost),
      ...(again !== undefined && again.finding === undefined && { passesAlone: true }),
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
    this.byGroup.set(group, failure);
    return failure;
  }
}
