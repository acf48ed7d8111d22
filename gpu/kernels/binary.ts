import { isComplex, isFloat, type NumberType } from '../number-types.js';
import { complexShaders, integerShader, operationCodes, realShaders } from '../wgsl/binary-shaders.js';
import { checkCast, staged, writeThrough } from './copy.js';
import { launch, workOf } from './launch.js';
import { Scratch } from './scratch.js';
import { checkElementwise, type Source, sizeOf, type View } from './view.js';
import { NOT_REFUSED, refuseZeroDivisor } from './zero-divisor.js';

export type BinaryOperation = keyof typeof operationCodes;

/**
 * With a float `promoted`, casts both operands to it and computes in it. Otherwise it takes the integers' true
 * values and wraps the result to `promoted`. The result is then cast to the target's type.
 */
export function binary(
  operation: BinaryOperation,
  target: View,
  left: Source,
  right: Source,
  promoted: NumberType,
): void {
  const resultType = operation === 'equal' ? 'bool' : promoted;
  const code = [operationCodes[operation]];
  const cost = { work: workOf(operation, promoted) };
  checkElementwise(operation, target, left, right);
  checkCast(operation, resultType, target.type);
  for (const { type } of [left, right]) {
    checkCast(operation, type, promoted);
    if (isFloat(type) && !isFloat(promoted))
      throw new TypeError(`gpu.${operation}: ${type} does not promote to ${promoted}.`);
  }
  using scratch = new Scratch();

  if (isFloat(promoted)) {
    if (operation === 'mod') throw new TypeError(`gpu.mod: takes integers, not ${promoted}.`);
    const shader = (isComplex(promoted) ? complexShaders : realShaders)[operation];
    const operands = [left, right].map((operand) => staged(operand, promoted, target, scratch));
    writeThrough(target, resultType, scratch, (result) =>
      launch(shader, sizeOf(result), result, operands, code, cost),
    );
    return;
  }

  const refused =
    operation === 'div' || operation === 'mod' ? refuseZeroDivisor(right, scratch) : NOT_REFUSED;
  const operands = [left, right].map((operand) => staged(operand, operand.type, target, scratch));
  writeThrough(target, resultType, scratch, (result) => {
    launch(integerShader, sizeOf(result), result, [...operands, refused], code, cost);
  });
}
