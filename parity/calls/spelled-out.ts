// For subjects that know no patterns.
import { encode, encodeBytes } from '../program/encoding.js';
import { isPattern, valuesOf } from '../program/pattern.js';
import type { FileBytes, Step } from '../program/types.js';
import { elementBytes } from '../reference/files.js';

export const isFileBytes = (argument: unknown): argument is FileBytes =>
  typeof argument === 'object' && argument !== null && 'hex' in argument;

export function bytesOf({ hex, elements }: FileBytes): Uint8Array {
  const rest = elements === undefined ? [] : [elementBytes(elements.dtype, valuesOf(elements))];
  return new Uint8Array(Buffer.concat([Buffer.from(hex, 'hex'), ...rest]));
}

/** The step with every value and byte of its patterns written out. */
export function spelledOut(step: Step): Step {
  const args = step.args?.map((argument) => {
    if (isPattern(argument)) return valuesOf(argument).map(encode);
    return isFileBytes(argument) && argument.elements ? encodeBytes(bytesOf(argument)) : argument;
  });
  return { ...step, args };
}
