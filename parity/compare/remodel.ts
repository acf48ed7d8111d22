// The reference, restarted from one subject's own variables. Two builds may both have left its path, by design.
import { type BoundStep, Machine } from '../calls/machine.js';
import { floatEscapes } from '../ledger/arithmetic.js';
import { type DtypeName, facts, isComplex, isFloating } from '../program/dtypes.js';
import { decode } from '../program/encoding.js';
import {
  type BondSnapshot,
  type Result,
  type Snapshot,
  type TensorSnapshot,
  variablesRead,
} from '../program/types.js';
import type { BondSpec } from '../reference/bonds.js';
import { isModelVariable, type ModelVariable } from '../reference/kinds.js';
import { LeftOpen, leaveOpenIf, Refusal } from '../reference/outcomes.js';
import { ModelUniTensor } from '../reference/unitensor.js';
import { countOf, ModelScalar, ModelStorage, ModelTensor, upTo } from '../reference/variables.js';
import type { Move } from './move.js';

function tensorFrom({ dtype, shape = [], values = [], contiguous, broken }: TensorSnapshot): ModelTensor {
  leaveOpenIf(broken === true || values.length === 0 || countOf(shape) !== values.length, 'no elements');
  const extents = shape.length === 0 ? [1] : shape;
  // A snapshot does not tell the order of memory, so any other one stands for it.
  const mapper = contiguous === false ? upTo(extents.length).reverse() : undefined;
  const decoded = values.map((value) => decode(dtype, value));
  return ModelTensor.of(dtype, extents, decoded, mapper);
}

function bondFrom({ type: given, dim, qnums = [], degs = [], syms = [] }: BondSnapshot): BondSpec {
  const type = given === 'IN' || given === 'OUT' ? given : 'REG';
  return syms.length === 0 ? { type, dim } : { type, qnums, degs, syms };
}

function variableFrom(snapshot: Snapshot): ModelVariable {
  if (snapshot.kind === 'Tensor') return tensorFrom(snapshot);
  if (snapshot.kind === 'UniTensor') {
    const { bonds, labels, rowrank } = snapshot;
    const blocks = snapshot.blocks.map(({ qindices = bonds.map(() => 0), tensor }) => ({
      qindices,
      tensor: tensorFrom(tensor),
    }));
    return new ModelUniTensor(bonds.map(bondFrom), labels, rowrank, blocks);
  }
  const { dtype } = snapshot;
  if (snapshot.kind === 'Scalar') return new ModelScalar(dtype, decode(dtype, snapshot.value));
  return new ModelStorage(
    dtype,
    snapshot.values.map((value) => decode(dtype, value)),
  );
}

/** The step on fresh copies of its inputs. Undefined where the reference cannot hold them. */
export function bindMove({ step, before }: Move): BoundStep | undefined {
  const machine = new Machine();
  try {
    for (const name of variablesRead(step)) {
      const snapshot = before.get(name);
      if (snapshot !== undefined) machine.variables.set(name, variableFrom(snapshot));
    }
  } catch (thrown) {
    // BigInt throws the errors, on an element that is not of its dtype.
    if ([LeftOpen, Refusal, RangeError, SyntaxError].some((kind) => thrown instanceof kind)) return undefined;
    throw thrown;
  }
  return machine.bind(step);
}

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
  if (isModelVariable(made)) return { output: made };
  if (typeof made === 'object' && 'dtype' in made)
    return { output: variableFrom({ kind: 'Scalar', ...made }), result: made };
  return { output: record.writes ? target : undefined, result: made };
}

/** What the reference does on the subject's inputs. */
export function remodel(move: Move): Modelled {
  const bound = bindMove(move);
  return bound === undefined ? { open: true } : attempt(() => run(bound));
}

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
  return isLossless ? [...worked, attempt(() => cast(plain))] : worked;
}
