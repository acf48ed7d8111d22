// Sorts one step on which two builds differ.

import { changeBetween } from '../compare/change.js';
import { type Difference, differenceIn } from '../compare/difference.js';
import { type Move, outputOf, valuesIn } from '../compare/move.js';
import { bindMove } from '../compare/rebuild.js';
import { remodel } from '../compare/remodel.js';
import { dtypeIn } from '../compare/snapshots.js';
import { type Misdeed, type Standing, standingOf, type Wrong } from '../compare/standing.js';
import { type Class, familyOf, type Identity } from '../ledger/accepted.js';
import type { LedgerEntry } from '../ledger/entry.js';
import { ourLedger } from '../ledger/index.js';
import { sameValues } from '../program/changes.js';
import { type DtypeName, integerRange, isDtypeName } from '../program/dtypes.js';
import type { Observation } from '../program/types.js';
import { isModelVariable } from '../reference/kinds.js';
import type { Trace } from '../subjects/subject.js';

export interface Ruling extends Identity {
  /** Counted from 0. */
  readonly index: number;
  readonly call: string;
  readonly dtypes: readonly DtypeName[];
  /** The older build is on the left. */
  readonly difference?: Difference;
  /** How each build is wrong, the older one first. */
  readonly wrongs: readonly [Wrong | undefined, Wrong | undefined];
  /** All that each build answered in the program. */
  readonly observations: readonly [readonly Observation[], readonly Observation[]];
  /** The C++ of 2024 is undefined here, so an answer may be right by luck. */
  readonly isRisky?: boolean;
  /** The titles of the known faults by which it may be garbage. */
  readonly risks?: readonly string[];
  /** The cause is one of the details, which are calls, and only shrinking can tell which. */
  readonly isRemote?: boolean;
  /** The title of what the older build did wrong, if anything. */
  readonly oldFault?: string;
  /** Both are wrong, and the newer build in a way of its own. */
  readonly hasNewWrongAnswer?: boolean;
}

export type StepRuling = Omit<Ruling, 'index' | 'observations'>;

const deeds: Record<Misdeed, string> = {
  'wrong value': 'gives a wrong value',
  crash: 'crashes',
  hang: 'hangs',
  leak: 'leaks memory',
  'bad input let through': 'lets bad input through',
  'harm to a variable': 'changes a variable that it should leave alone',
};

export function regressionIn(call: string, { how, difference }: Wrong): Identity {
  // No other value is wrong by its dtype alone.
  if (difference.aspect === 'dtype' && how === 'wrong value')
    return { class: 'regression', title: 'a result that should be complex is real' };
  return { class: 'regression', title: `${call} ${deeds[how]}`, topic: `${familyOf(call)} ${deeds[how]}` };
}

export function topicOf({ answer, difference }: Wrong): string {
  if (answer?.error) return 'bad input that is let through, does harm or crashes';
  return difference.aspect === 'fault' ? 'crashes and hangs on good input' : 'wrong values';
}

/** Of the target, then of the operand or the dtype argument. With none of them, of the result. */
function dtypesOf(move: Move): DtypeName[] {
  const { target, args = [] } = bindMove(move) ?? {};
  const given = [target?.dtype, args.find(isModelVariable)?.dtype ?? args.find(isDtypeName)].filter(
    isDtypeName,
  );
  return given.length > 0 ? given : [dtypeIn(outputOf(move))].filter(isDtypeName);
}

/** The faults of the 2024 library that this step could meet. They name a group, and excuse nothing. */
function knownFaultsAt(move: Move): LedgerEntry[] {
  const bound = bindMove(move);
  // Ours are made of Matmul and share its faults, but Cytnx's have loops of their own.
  if (bound === undefined || /^linalg\.(Kron|Outer|Vectordot)$/.test(bound.record.id)) return [];
  const { record, target, args } = bound;
  const { refusal } = remodel(move);
  const situation = { step: move.step, target, operand: args.find(isModelVariable), args, refusal };
  return ourLedger
    .applying(record.id, { ...situation, variables: new Map() })
    .filter(({ id, rule }) => rule !== 'promotion' && !id.endsWith('moves-operands'));
}

const isWildCast = ({ id }: LedgerEntry): boolean => id.endsWith('cast-out-of-range');

/** What such a fault gives depends on what else is in memory. */
export const givesGarbage = (entry: LedgerEntry): boolean =>
  entry.anyOldAnswer === true && !isWildCast(entry);

/**
 * Undefined C++ may damage the heap, which shows only at a later step. The 32-bit products do so even where their
 * answer is right.
 */
export function mayDamageMemory(move: Move): boolean {
  const faults = knownFaultsAt(move).filter(givesGarbage);
  if (faults.some(({ id }) => id.endsWith('products-of-32-bit-integers'))) return true;
  return faults.length > 0 && standingOf(move).is === 'wrong';
}

/** Mathematics has no answer for a float beyond an integer dtype, and C++ leaves it to the processor. */
function differOnlyInWildCasts(older: Move, newer: Move): boolean {
  const [a, b, right] = [outputOf(older), outputOf(newer), remodel(newer).output?.snapshot()];
  const dtype = dtypeIn(right);
  if (!a || !b || !right || !dtype || valuesIn(a).length !== valuesIn(b).length) return false;
  const saturated = [0n, ...integerRange(dtype)].map(String);
  const [was, is, should] = [a, b, right].map(valuesIn);
  return is.every(
    (value, i) => value === was[i] || value === should[i] || saturated.includes(String(should[i])),
  );
}

/** UniTensors and linear algebra have the faults of the tensors under them. */
export function titleOfKnown({ id, reason }: LedgerEntry): string {
  const ofTensors = ourLedger.entries.find((entry) => entry.id === id.replace(/^(unitensor|linalg)-/, ''));
  return (ofTensors?.reason ?? reason).replace(/\.$/, '');
}

const wildCastTitle = 'a float that does not fit an integer dtype is cast to another value';

const wrongOf = (standing: Standing): Wrong | undefined => (standing.is === 'wrong' ? standing : undefined);

function giveSameValues(older: Move, newer: Move): boolean {
  const [a, b] = [older, newer].map(outputOf);
  return a !== undefined && b !== undefined && sameValues(valuesIn(a), valuesIn(b));
}

/** Of two builds that had the same inputs. Undefined where there is no right answer to go by. */
export function ruleOn(older: Move, newer: Move, difference: Difference): StepRuling | undefined {
  const call = newer.record?.id ?? newer.step.call;
  const [olderIs, newerIs] = [standingOf(older), standingOf(newer)];
  const [was, is] = [wrongOf(olderIs), wrongOf(newerIs)];
  const dtypes = dtypesOf(newer);
  const known = knownFaultsAt(newer);
  const isRisky = known.some(({ anyOldAnswer }) => anyOldAnswer);
  const faultTitle = (how: Misdeed): string =>
    known[0] ? titleOfKnown(known[0]) : `${familyOf(call)} ${deeds[how]}`;
  const facts = {
    call,
    dtypes,
    difference,
    wrongs: [was, is],
    isRisky,
    risks: known.filter(givesGarbage).map(titleOfKnown),
    oldFault: was && faultTitle(was.how),
  } as const;

  const change = (): StepRuling => ({
    ...facts,
    class: 'change',
    ...changeBetween(older, newer, difference, dtypes),
  });
  const fault = (sorted: Class, wrong: Wrong): StepRuling => ({
    ...facts,
    class: sorted,
    title: faultTitle(wrong.how),
    topic: topicOf(wrong),
    hasNewWrongAnswer: !giveSameValues(older, newer),
  });
  const isCast = difference.aspect === 'value' && known.some(isWildCast);
  const areLenient = olderIs.is === 'lenient' && newerIs.is === 'lenient';

  if (isCast && differOnlyInWildCasts(older, newer))
    return { ...facts, class: 'change', title: wildCastTitle, wrongs: [undefined, undefined] };
  if (was && is) return fault('wrong in both', is);
  if (is) return { ...facts, ...regressionIn(call, is) };
  if (was && newerIs.is === 'right' && difference.aspect === 'dtype') return change();
  if (was && newerIs.is !== 'refusing') return fault('fix', was);
  if (newerIs.is === 'unknown' && difference.aspect !== 'refusal') return undefined;
  if (areLenient && difference.aspect === 'value')
    return fault('wrong in both', {
      is: 'wrong',
      how: 'bad input let through',
      difference,
      answer: { error: true },
    });
  return change();
}

/**
 * Of two builds whose inputs had already parted. Only the newer one's own slip counts, and only where no known
 * fault explains it: given these inputs, the older build might have slipped too.
 */
export function ruleAfterParting(older: Move, newer: Move, haveSameValues: boolean): StepRuling | undefined {
  if (older.seen.fault !== undefined || (!haveSameValues && newer.seen.fault === undefined)) return undefined;
  const is = wrongOf(standingOf(newer));
  if (is === undefined || standingOf(older).is === 'wrong' || knownFaultsAt(newer).length > 0)
    return undefined;
  const isWrongNumber = is.difference.aspect === 'value' && outputOf(newer) !== undefined;
  if (is.answer?.error || !(is.difference.aspect === 'fault' || isWrongNumber)) return undefined;
  const call = newer.record?.id ?? newer.step.call;
  return { ...regressionIn(call, is), call, dtypes: dtypesOf(newer), wrongs: [undefined, is] };
}

export const leakTitle = 'memory is leaked';

/** The amounts vary from run to run, so only whether each build leaks is compared. */
export function ruleOnLeaks(
  last: Move,
  traces: readonly Trace[],
  calls: readonly string[],
): StepRuling | undefined {
  const leaked = traces.map((trace) => trace.leaked ?? 0);
  const [was, is] = leaked.map((amount): Wrong | undefined => {
    const difference = differenceIn('leak', 'allocations held at the end', 0, amount);
    return difference && { is: 'wrong', how: 'leak', difference };
  });
  if (!was && !is) return undefined;
  const sorted: Class = was && is ? 'wrong in both' : is ? 'regression' : 'fix';
  return {
    class: sorted,
    title: leakTitle,
    details: calls,
    isRemote: true,
    oldFault: was && leakTitle,
    hasNewWrongAnswer: true,
    call: last.record?.id ?? last.step.call,
    dtypes: dtypesOf(last),
    difference: differenceIn('leak', 'allocations held at the end', leaked[0], leaked[1]),
    wrongs: [was, is],
  };
}
