import { accessors } from '../calls/params.js';
import type { DtypeName } from '../program/dtypes.js';
import type { ModelVariable } from '../reference/kinds.js';
import { getSlice, selectedShape } from '../reference/slices.js';
import type { ModelScalar, ModelTensor } from '../reference/variables.js';
import type { Situation } from './entry.js';

type Operand = ModelTensor | ModelScalar;

/** A call of two operands, in the terms by which legacy picks its kernel. */
export interface Operation {
  readonly left: Operand;
  readonly right: Operand;
  /** `x op= number` is not: it computes a new tensor. */
  readonly inPlace: boolean;
}

const isOperand = (variable: ModelVariable | undefined): variable is Operand =>
  variable?.kind === 'Tensor' || variable?.kind === 'Scalar';

const slices = new WeakMap<Situation['args'], Operand>();

/**
 * A predicate on the operation. `rSub` and `rDiv` have their number on the left, a slice stands for its tensor, and any
 * block for its UniTensor.
 */
export function whereOperation(holds: (operation: Operation) => boolean): (situation: Situation) => boolean {
  return ({ step: { call }, target, operand, args }) => {
    if (!isOperand(operand)) return false;
    if (target?.kind === 'UniTensor')
      return target.blocks.some(({ tensor }) => holds({ left: tensor, right: operand, inPlace: false }));
    if (!isOperand(target)) return false;
    if (call === 'rSub' || call === 'rDiv') return holds({ left: operand, right: target, inPlace: false });
    const inPlace = call.endsWith('_') && operand.kind === 'Tensor';
    const onSlice = call.startsWith('slice_') && target.kind === 'Tensor';
    // Several entries ask about one step, and a large slice is slow to take.
    const left = onSlice ? (slices.get(args) ?? sliceOrWhole(target, args[0])) : target;
    if (onSlice) slices.set(args, left);
    return holds({ left, right: operand, inPlace });
  };
}

function sliceOrWhole(target: ModelTensor, chosen: unknown): ModelTensor {
  const list = accessors.schema.parse(chosen);
  return selectedShape(target, list) === undefined ? target : getSlice(target, list);
}

export const isPair = ({ left, right }: Operation, leftDtype: DtypeName, rightDtype: DtypeName): boolean =>
  left.dtype === leftDtype && right.dtype === rightDtype;

export const isSeveral = (operand: Operand): boolean => operand.values.length > 1;

export const onTensor = (...names: string[]): string[] => names.map((name) => `Tensor.${name}`);
export const onScalar = (...names: string[]): string[] => names.map((name) => `Scalar.${name}`);

export const inPlaceCalls = onTensor('Add_', 'Sub_', 'Mul_', 'Div_');
export const sliceCalls = onTensor('slice_Add_', 'slice_Mul_');
export const divisions = [...onTensor('Div', 'Div_', 'rDiv'), 'UniTensor.Div'];
