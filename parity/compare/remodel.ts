// The reference, restarted from one subject's own variables. Two builds may both have left its path, by design.

import type { Value } from '../../api/index.js';
import type { BoundStep } from '../calls/machine.js';
import { floatEscapes } from '../ledger/arithmetic.js';
import { type DtypeName, facts, isComplex, isFloating, isInteger } from '../program/dtypes.js';
import type { Result } from '../program/types.js';
import { isModelVariable, type ModelVariable } from '../reference/kinds.js';
import { LeftOpen, Refusal } from '../reference/outcomes.js';
import { ModelScalar, ModelTensor } from '../reference/variables.js';
import type { Move } from './move.js';
import { bindMove, variableFrom } from './rebuild.js';
import { remembered } from './remembered.js';

function castTo(variable: ModelVariable, dtype: DtypeName): ModelVariable {
  const castTensor = ({ storage, shape, mapper }: ModelTensor): ModelTensor =>
    new ModelTensor(storage.copy(dtype), shape, mapper);
  if (variable.kind === 'Scalar') return new ModelScalar(dtype, variable.as(dtype));
  if (variable.kind === 'Storage') return variable.copy(dtype);
  return variable.kind === 'Tensor' ? castTensor(variable) : variable.map(castTensor);
}

export interface Modelled {
  /** What the step made, wrote to or returned as a number. */
  readonly output?: ModelVariable;
  /** The rest of a list of variables. */
  readonly further?: readonly ModelVariable[];
  readonly result?: Result;
  readonly refusal?: string;
  /** There is no single right answer. */
  readonly open?: true;
}

function attempt(work: () => Modelled): Modelled {
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof Refusal) return { refusal: thrown.reason };
    if (thrown instanceof LeftOpen) return { open: true };
    throw thrown;
  }
}

function run({ record, target, args }: BoundStep): Modelled {
  const made = record.reference(target, args);
  if (Array.isArray(made)) return { output: made[0], further: made.slice(1) };
  if (isModelVariable(made)) return { output: made };
  if (typeof made === 'object' && 'dtype' in made)
    return { output: variableFrom({ kind: 'Scalar', ...made }), result: made };
  return { output: record.writes ? target : undefined, result: made };
}

/** What the reference does on the subject's inputs. */
export const remodel: (move: Move) => Modelled = remembered((move: Move) => {
  const bound = bindMove(move);
  return bound === undefined ? { open: true } : attempt(() => run(bound));
});

/** The dtypes in which a result of the wanted dtype may be worked out. None drops a fraction of an operand. */
function workingDtypes(inputs: readonly DtypeName[], wanted: DtypeName): DtypeName[] {
  const all = [...inputs, wanted];
  if (all.some(isFloating)) {
    const widest = all.some(isComplex) ? 'ComplexDouble' : 'Double';
    return isFloating(wanted) && wanted !== widest ? [wanted, widest] : [widest];
  }
  return [
    all.includes('Uint64') && all.every((dtype) => facts[dtype].kind !== 'signed') ? 'Uint64' : 'Int64',
  ];
}

const isWhole = (value: Value): boolean => typeof value !== 'object' && Number.isSafeInteger(Number(value));

/** The reference writes `x += 1.0` into an integer tensor by way of a float. A subject may be exact instead. */
export function remodelInIntegers(move: Move, dtype: DtypeName): Modelled[] {
  const bound = bindMove(move);
  const operand = bound?.args.find(isModelVariable);
  if (!bound?.record.writes || !bound.target || !isInteger(bound.target.dtype) || !operand) return [];
  if (!isFloating(operand.dtype) || !operand.values.every(isWhole)) return [];
  const { record, target, args } = bound;
  const whole = args.map((argument) => (argument === operand ? castTo(operand, 'Int64') : argument));
  const { output } = attempt(() => run({ record, target, args: whole }));
  return output === undefined ? [] : [{ output: castTo(output, dtype) }];
}

/** The reference negates in Double, which does not hold every integer. */
function asSubtraction(move: Move, dtype: DtypeName): Move {
  if (move.step.call !== 'neg' || isFloating(dtype)) return move;
  return { ...move, step: { ...move.step, call: 'rSub', args: [{ dtype: 'Int32', value: 0 }] } };
}

/**
 * The right outputs for a subject that gives another dtype than the reference does. A quotient of integers that
 * is a Double must have its fraction, and a sum that is a wider integer must not have wrapped.
 */
export function remodelAs(move: Move, dtype: DtypeName, plain: Modelled): Modelled[] {
  const bound = bindMove(asSubtraction(move, dtype));
  if (bound === undefined) return [];
  const { record, target, args } = bound;
  const inputs = [target, ...args].filter(isModelVariable).map((variable) => variable.dtype);
  const cast = ({ output }: Modelled): Modelled =>
    floatEscapes(output, dtype) ? { open: true } : { output: output && castTo(output, dtype) };
  const worked = workingDtypes(inputs, dtype).map((working) =>
    attempt(() => {
      const widened = args.map((argument) =>
        isModelVariable(argument) ? castTo(argument, working) : argument,
      );
      return cast(run({ record, target: target && castTo(target, working), args: widened }));
    }),
  );
  const from = plain.output?.dtype;
  // No 64-bit integer holds both Uint64 and a signed dtype, so the reference's own arithmetic must serve.
  const isLossless =
    from !== undefined && !record.writes && (isFloating(from) || (from === 'Int64' && !isFloating(dtype)));
  if (!isLossless) return worked;
  const wraps = from === 'Int64' && inputs.includes('Uint64');
  return [...(wraps ? [] : worked), attempt(() => cast(plain))];
}
