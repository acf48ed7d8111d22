// The reference's variables, made again from what a subject showed of its own.
import { type BoundStep, Machine } from '../calls/machine.js';
import { decode } from '../program/encoding.js';
import {
  type BondSnapshot,
  type Snapshot,
  type Step,
  type TensorSnapshot,
  variablesRead,
} from '../program/types.js';
import type { BondSpec } from '../reference/bonds.js';
import type { ModelVariable } from '../reference/kinds.js';
import { LeftOpen, leaveOpenIf, Refusal } from '../reference/outcomes.js';
import { ModelUniTensor } from '../reference/unitensor.js';
import { countOf, ModelScalar, ModelStorage, ModelTensor, upTo } from '../reference/variables.js';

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

export function variableFrom(snapshot: Snapshot): ModelVariable {
  if (snapshot.kind === 'Tensor') return tensorFrom(snapshot);
  if (snapshot.kind === 'UniTensor') {
    const { bonds, labels, rowrank } = snapshot;
    const blocks = snapshot.blocks.map(({ qindices = bonds.map(() => 0), tensor }) => ({
      qindices,
      tensor: tensorFrom(tensor),
    }));
    return new ModelUniTensor(bonds.map(bondFrom), labels, rowrank, blocks, snapshot.diagonal);
  }
  const { dtype } = snapshot;
  if (snapshot.kind === 'Scalar') return new ModelScalar(dtype, decode(dtype, snapshot.value));
  return new ModelStorage(
    dtype,
    snapshot.values.map((value) => decode(dtype, value)),
  );
}

/** Undefined where the reference cannot hold it. */
export function rebuilt(snapshot: Snapshot): ModelVariable | undefined {
  try {
    return variableFrom(snapshot);
  } catch (thrown) {
    // BigInt throws the errors, on an element that is not of its dtype.
    if ([LeftOpen, Refusal, RangeError, SyntaxError].some((kind) => thrown instanceof kind)) return undefined;
    throw thrown;
  }
}

/** The step on fresh copies of its inputs. Undefined where the reference cannot hold them. */
export function bindMove({
  step,
  before,
}: {
  readonly step: Step;
  readonly before: ReadonlyMap<string, Snapshot>;
}): BoundStep | undefined {
  const machine = new Machine();
  for (const name of variablesRead(step)) {
    const snapshot = before.get(name);
    if (snapshot === undefined) continue;
    const variable = rebuilt(snapshot);
    if (variable === undefined) return undefined;
    machine.variables.set(name, variable);
  }
  return machine.bind(step);
}
