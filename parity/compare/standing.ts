import type { CallRecord, Judging } from '../calls/record.js';
import { type DtypeName, isFloating, isInteger, isSingle } from '../program/dtypes.js';
import { sameList } from '../program/lists.js';
import type { Encoded, Observation, Snapshot } from '../program/types.js';
import type { ModelVariable } from '../reference/kinds.js';
import { harmDone } from './bystanders.js';
import { compareResults, strictnessAt } from './comparison.js';
import { type Difference, differenceIn } from './difference.js';
import { sameContents } from './formats.js';
import { flawIn } from './judged.js';
import { broadcast, couldBeAllowed } from './leniency.js';
import { type Move, outputName, outputOf, valuesIn } from './move.js';
import { bindMove } from './rebuild.js';
import { type Modelled, remodel, remodelAs, remodelInIntegers } from './remodel.js';
import { dtypeIn } from './snapshots.js';
import { compareValues } from './values.js';

export type Misdeed =
  'wrong value' | 'crash' | 'hang' | 'leak' | 'bad input let through' | 'harm to a variable';

export interface Wrong {
  readonly is: 'wrong';
  readonly how: Misdeed;
  /** The right answer is on the left. */
  readonly difference: Difference;
  /** The right observation, in the subject's own dtype and shape, if one is known. */
  readonly answer?: Observation;
}

/**
 * How one subject did on one step, whatever dtype, shape, labels or format it chose.
 * `refusing`: it refused what has a right answer. `lenient`: it accepted what the reference refuses, and that
 * may be meant. `unknown`: there is no single right answer.
 */
export type Standing = Wrong | { readonly is: 'right' | 'refusing' | 'lenient' | 'unknown' };

const outcome = (aspect: 'fault' | 'refusal', left: string, right: string): Difference => ({
  aspect,
  place: 'the call',
  left,
  right,
});

/** The elements in the order of the subject's labels and blocks, and in the reference's own. */
function readingsOf(output: ModelVariable, seen: Snapshot): (readonly Encoded[])[] {
  const own = valuesIn(output.snapshot());
  if (output.kind !== 'UniTensor' || seen.kind !== 'UniTensor') return [own];
  const hasLabels = sameList(output.labels.toSorted(), seen.labels.toSorted());
  const { blocks } = (hasLabels ? output.permuted(seen.labels, -1) : output).snapshot();
  const inOrder = seen.blocks.flatMap(
    ({ qindices = [] }) =>
      blocks.find((block) => sameList(block.qindices ?? [], qindices))?.tensor.values ?? [],
  );
  return inOrder.length === own.length ? [inOrder, own] : [own];
}

function withValues(snapshot: Snapshot, values: readonly Encoded[]): Snapshot {
  if (snapshot.kind === 'Scalar') return { ...snapshot, value: values[0] };
  if (snapshot.kind !== 'UniTensor') return { ...snapshot, values };
  const left = [...values];
  const blocks = snapshot.blocks.map((block) => ({
    ...block,
    tensor: { ...block.tensor, values: left.splice(0, block.tensor.values?.length) },
  }));
  return { ...snapshot, blocks };
}

function observing(move: Move, output: Snapshot): Observation {
  const name = outputName(move);
  if (name !== undefined) return { changed: { [name]: output } };
  return output.kind === 'Scalar' ? { result: { dtype: output.dtype, value: output.value } } : {};
}

/** A result in another dtype may have been rounded twice, so its last bits are free. */
function withoutLastBits(right: readonly Encoded[], seen: readonly Encoded[], dtype: DtypeName): Encoded[] {
  const share = isSingle(dtype) ? 2 ** -21 : 2 ** -50;
  return right.map((value, i) => {
    const [a, b] = [value, seen[i]].map((number) => [number].flat().map(Number));
    const isNear = a.every((part, k) => Math.abs(part - b[k]) <= share * Math.hypot(...a));
    return isNear && a.every(Number.isFinite) ? seen[i] : value;
  });
}

function wrongValueIn(move: Move, record: CallRecord, seen: Snapshot, plain: Modelled): Standing {
  const dtype = dtypeIn(seen) ?? 'Double';
  const isRetyped = dtype !== plain.output?.dtype;
  const exact = record.writes && isInteger(dtype) ? remodelInIntegers(move, dtype) : [];
  const models = isRetyped ? remodelAs(move, dtype, plain) : [plain];
  const name = outputName(move) ?? 'result';
  const values = valuesIn(seen);
  const shape = seen.kind === 'Scalar' ? [] : (seen.kind === 'Tensor' && seen.shape) || [values.length];
  // The order of a permuted tensor's memory is the subject's own affair.
  const inAnyOrder = record.id === 'Tensor.storage';
  const allowance = strictnessAt(move.step, move.before).allowance(dtype);
  let first: Wrong | undefined;
  for (const model of [...models, ...exact]) {
    const { output } = model;
    if (output === undefined) continue;
    for (const reading of readingsOf(output, seen)) {
      const fits = reading.length === values.length;
      const right =
        fits && isRetyped && isFloating(dtype) ? withoutLastBits(reading, values, dtype) : reading;
      const difference =
        differenceIn('shape', `elements in ${name}`, right.length, values.length) ??
        compareValues(name, shape, right, values, allowance);
      if (typeof difference !== 'object') return { is: 'right' };
      if (inAnyOrder && isReordered(move, right, values)) return { is: 'right' };
      const answer = observing(move, fits ? withValues(seen, right) : output.snapshot());
      if (models.includes(model)) first ??= { is: 'wrong', how: 'wrong value', difference, answer };
    }
  }
  if (first !== undefined || plain.output === undefined) return first ?? { is: 'unknown' };
  if (models.some(({ open }) => open)) return { is: 'unknown' };
  // No result of this dtype can be right, as with a real one for a complex number.
  const difference = {
    aspect: 'dtype',
    place: `${name}.dtype()`,
    left: plain.output.dtype,
    right: dtype,
  } as const;
  return { is: 'wrong', how: 'wrong value', difference, answer: observing(move, plain.output.snapshot()) };
}

function isReordered({ step, before }: Move, right: readonly Encoded[], seen: readonly Encoded[]): boolean {
  const source = before.get(step.on ?? '');
  const sorted = (values: readonly Encoded[]): string[] => values.map(String).sort();
  return source?.kind === 'Tensor' && source.contiguous !== true && sameList(sorted(right), sorted(seen));
}

function answerFrom(
  move: Move,
  { output, further = [], result, refusal, open }: Modelled,
): Observation | undefined {
  if (refusal !== undefined) return { error: true };
  if (open) return undefined;
  if (output === undefined) return { result };
  const rest = further.map((variable, place) => [move.step.also?.[place], variable.snapshot()]);
  const first = observing(move, output.snapshot());
  return rest.length === 0 ? first : { changed: { ...first.changed, ...Object.fromEntries(rest) } };
}

function standingByProperties(move: Move, judging: Judging, answer: Observation | undefined): Standing {
  const flaw = flawIn(move, judging);
  if (flaw === undefined || flaw === 'open') return { is: flaw ? 'unknown' : 'right' };
  const difference = { aspect: 'value', place: flaw.place, left: flaw.right, right: flaw.seen } as const;
  return { is: 'wrong', how: 'wrong value', difference, answer };
}

/** Of a subject that accepted the step and harmed no other variable. */
function standingOfOutput(move: Move, record: CallRecord, plain: Modelled): Standing {
  const { result } = move.seen;
  const output = outputOf(move);
  const answer = answerFrom(move, plain);
  if (plain.refusal !== undefined) {
    const spread = plain.refusal === 'the shapes differ' ? broadcast(move) : undefined;
    if (spread !== undefined) return standingOfOutput(spread, record, remodel(spread));
    // In its new dtype the step may have an answer, as a division by zero has in Double.
    const retyped = output && !record.judged ? wrongValueIn(move, record, output, plain) : undefined;
    if (retyped !== undefined && retyped.is !== 'unknown') return retyped;
    if (couldBeAllowed(move, plain.refusal)) return { is: 'lenient' };
    const difference = outcome('refusal', `refused (${plain.refusal})`, 'accepted');
    return { is: 'wrong', how: 'bad input let through', difference, answer };
  }
  if (plain.open) return { is: 'unknown' };
  if (record.judged) return standingByProperties(move, record.judged, answer);
  if (plain.output !== undefined && output !== undefined) return wrongValueIn(move, record, output, plain);
  if (plain.output !== undefined) {
    const place = outputName(move) ?? 'result';
    const difference = { aspect: 'variable', place, left: plain.output.kind, right: 'unset' } as const;
    return { is: 'wrong', how: 'wrong value', difference, answer };
  }
  // Who shares memory is a matter of design.
  if (record.name === 'same_data' || sameContents(bindMove(move)?.target, plain.result, result))
    return { is: 'right' };
  const difference = compareResults(plain.result, result);
  return difference === undefined ? { is: 'right' } : { is: 'wrong', how: 'wrong value', difference, answer };
}

export function standingOf(move: Move): Standing {
  const { record, seen, before } = move;
  const plain = remodel(move);
  if (seen.fault !== undefined) {
    const how = /no answer within/.test(seen.fault) ? 'hang' : 'crash';
    const right = plain.open ? 'returns' : plain.refusal === undefined ? 'accepted' : 'refused';
    return {
      is: 'wrong',
      how,
      difference: outcome('fault', right, seen.fault),
      answer: answerFrom(move, plain),
    };
  }
  if (record === undefined) return { is: 'unknown' };
  const harm = harmDone(move);
  if (harm !== undefined) {
    const intact = Object.keys(seen.changed ?? {}).flatMap((name) => {
      const was = before.get(name);
      return was === undefined || (name === outputName(move) && !seen.error) ? [] : [[name, was] as const];
    });
    const answer = { ...seen, changed: { ...seen.changed, ...Object.fromEntries(intact) } };
    return { is: 'wrong', how: 'harm to a variable', difference: harm, answer };
  }
  if (!seen.error) return standingOfOutput(move, record, plain);
  return { is: plain.open ? 'unknown' : plain.refusal === undefined ? 'refusing' : 'right' };
}
