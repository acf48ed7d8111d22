// Sorts one step on which two builds differ.

import { changeBetween, openTopic } from '../compare/change.js';
import { type Difference, differenceIn } from '../compare/difference.js';
import { type Move, outputOf, valuesIn } from '../compare/move.js';
import { bindMove } from '../compare/rebuild.js';
import { remembered } from '../compare/remembered.js';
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
  const family = /^Tensor\.(slice_)?(Add|Sub|Mul|Div)_$/.test(call) ? 'in-place arithmetic' : familyOf(call);
  return { class: 'regression', title: `${call} ${deeds[how]}`, topic: `${family} ${deeds[how]}` };
}

function topicOf({ answer, difference }: Wrong): string {
  if (answer?.error) return 'bad input that is let through, does harm or crashes';
  return difference.aspect === 'fault' ? 'crashes and hangs on good input' : 'wrong values';
}

/** Only to be looked at, not run. */
const boundOf = remembered((move: Move) => bindMove(move));

/** Of the target, then of the operand or the dtype argument. With none of them, of the result. */
function dtypesOf(move: Move): DtypeName[] {
  const { target, args = [] } = boundOf(move) ?? {};
  const given = [target?.dtype, args.find(isModelVariable)?.dtype ?? args.find(isDtypeName)].filter(
    isDtypeName,
  );
  return given.length > 0 ? given : [dtypeIn(outputOf(move))].filter(isDtypeName);
}

/** Whether either build may still have this fault of the 2024 library. */
export type Suspicion = (fault: LedgerEntry) => boolean;

/** The faults of the 2024 library that this step could meet. They name a group, and excuse nothing. */
function knownFaultsAt(move: Move, isSuspected: Suspicion): LedgerEntry[] {
  const bound = boundOf(move);
  // Ours are made of Matmul and share its faults, but Cytnx's have loops of their own.
  if (bound === undefined || /^linalg\.(Kron|Outer|Vectordot)$/.test(bound.record.id)) return [];
  const { record, target, args } = bound;
  const { refusal } = remodel(move);
  const situation = { step: move.step, target, operand: args.find(isModelVariable), args, refusal };
  return ourLedger
    .applying(record.id.replace(/^Uni(?=Tensor.Load)/, ''), { ...situation, variables: new Map() })
    .filter((entry) => isWildCast(entry) || (entry.rule !== 'promotion' && isSuspected(entry)));
}

const isWildCast = ({ id }: LedgerEntry): boolean => id.endsWith('cast-out-of-range');

/** What such a fault gives depends on what else is in memory, as it does for a file that ends inside its header. */
export const givesGarbage = (entry: LedgerEntry): boolean =>
  entry.id === 'file-cut-short' || (entry.anyOldAnswer === true && !isWildCast(entry));

/**
 * Undefined C++ may damage the heap, which shows only at a later step. The 32-bit products do so even where their
 * answer is right.
 */
export function mayDamageMemory(move: Move, isSuspected: Suspicion): boolean {
  const faults = knownFaultsAt(move, isSuspected).filter(givesGarbage);
  if (faults.some(({ id }) => id.endsWith('products-of-32-bit-integers'))) return true;
  return faults.length > 0 && standingOf(move).is === 'wrong';
}

/**
 * Mathematics has no answer for a float beyond an integer dtype, and C++ leaves it to the processor. True if every
 * other element is right, or the same as the other build's.
 */
function slipsOnlyInWildCasts(move: Move, other?: Move): boolean {
  const [own, others, right] = [outputOf(move), other && outputOf(other), remodel(move).output?.snapshot()];
  const dtype = dtypeIn(right);
  if (!own || !right || !dtype || (other && !others)) return false;
  const saturated = [0n, ...integerRange(dtype)].map(String);
  const [is, should, was] = [own, right, others ?? right].map(valuesIn);
  return (
    is.length === was.length &&
    is.every((value, i) => value === was[i] || value === should[i] || saturated.includes(String(should[i])))
  );
}

function standingAmong(known: readonly LedgerEntry[], move: Move): Standing {
  const standing = standingOf(move);
  const isCast = standing.is === 'wrong' && standing.how === 'wrong value' && known.some(isWildCast);
  return isCast && slipsOnlyInWildCasts(move) ? { is: 'right' } : standing;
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

/** Text and files show the sign of a NaN, and of a complex number's zero, which are not compared anywhere else. */
function showsIdleSigns(older: Move, newer: Move, { place }: Difference): boolean {
  const [a, b] = [older, newer].map(({ step, before }) => before.get(step.on ?? ''));
  if (!/^the (text|hex)/.test(place) || a === undefined || b === undefined) return false;
  return !sameValues(valuesIn(a), valuesIn(b)) || valuesIn(a).some((value) => String(value).includes('NaN'));
}

/** Of two builds that had the same inputs. Undefined where there is no right answer to go by. */
export function ruleOn(
  older: Move,
  newer: Move,
  difference: Difference,
  isSuspected: Suspicion,
): StepRuling | undefined {
  const call = newer.record?.id ?? newer.step.call;
  const known = knownFaultsAt(newer, isSuspected);
  const [olderIs, newerIs] = [standingAmong(known, older), standingAmong(known, newer)];
  const [was, is] = [wrongOf(olderIs), wrongOf(newerIs)];
  const dtypes = dtypesOf(newer);
  const isRisky = known.some((entry) => entry.anyOldAnswer || givesGarbage(entry));
  const named = known.find((entry) => !isWildCast(entry));
  const faultTitle = (how: Misdeed): string =>
    named ? titleOfKnown(named) : `${familyOf(call)} ${deeds[how]}`;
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

  if (isCast && slipsOnlyInWildCasts(newer, older))
    return {
      ...facts,
      class: 'change',
      title: wildCastTitle,
      topic: openTopic,
      wrongs: [undefined, undefined],
    };
  // A factorization or an iteration that gives up on good input has failed too.
  const gaveUp = olderIs.is === 'refusing' && newer.record?.judged !== undefined;
  if ((was || gaveUp) && is) return fault('wrong in both', is);
  if (is) return { ...facts, ...regressionIn(call, is) };
  if (was && newerIs.is === 'right' && difference.aspect === 'dtype') return change();
  if (was && newerIs.is !== 'refusing') return fault('fix', was);
  if (newerIs.is === 'unknown' && difference.aspect !== 'refusal') return undefined;
  if (showsIdleSigns(older, newer, difference)) return undefined;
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
export function ruleAfterParting(
  older: Move,
  newer: Move,
  haveSameValues: boolean,
  isSuspected: Suspicion,
): StepRuling | undefined {
  if (older.seen.fault !== undefined || (!haveSameValues && newer.seen.fault === undefined)) return undefined;
  const is = wrongOf(standingOf(newer));
  if (is === undefined || standingOf(older).is === 'wrong' || knownFaultsAt(newer, isSuspected).length > 0)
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
