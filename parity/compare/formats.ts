// Whether text or a file in another format than the reference's still holds the right elements.

import { bytesOf } from '../calls/spelled-out.js';
import { sameValues } from '../program/changes.js';
import { isComplex } from '../program/dtypes.js';
import { sameList } from '../program/lists.js';
import type { Bytes, Result } from '../program/types.js';
import { elementBytes, loadTensor, magic, widthOf } from '../reference/files.js';
import type { ModelVariable } from '../reference/kinds.js';
import { LeftOpen, Refusal } from '../reference/outcomes.js';
import { loadUniTensor, uniTensorMarks } from '../reference/unitensor-files.js';
import { valuesIn } from './move.js';
import { exactDifference } from './snapshots.js';

const printedNumber = /[+-]?(?:\d+\.?\d*(?:e[+-]?\d+)?|nan|inf)|true|false/gi;

function numberFrom(word: string): number {
  const spelled = word.toLowerCase().replace('inf', 'Infinity').replace('true', '1').replace('false', '0');
  return Number(spelled);
}

/** Half a unit of the last digit. A whole number is taken as exact. */
function roundingIn(word: string): number {
  const [, decimals, exponent = 0] = /\.(\d*)(?:e(.*))?/i.exec(word) ?? [];
  return decimals === undefined ? 0 : 0.5 * 10 ** (Number(exponent) - decimals.length);
}

function sameNumber(left: string, right: string): boolean {
  const [a, b] = [numberFrom(left), numberFrom(right)];
  return a === b || Object.is(a, b) || Math.abs(a - b) <= Math.max(roundingIn(left), roundingIn(right));
}

function printsAlike({ dtype, values }: ModelVariable, right: string, seen: string): boolean {
  const [expected, found] = [right, seen].map((text) => text.match(printedNumber) ?? []);
  const [layout, otherLayout] = [right, seen].map((text) =>
    text.replace(printedNumber, '').replace(/\s/g, ''),
  );
  // In the same layout, the numbers of the heading count too.
  const count = layout === otherLayout ? expected.length : values.length * (isComplex(dtype) ? 2 : 1);
  const elements = expected.slice(expected.length - count);
  for (let start = found.length - count; start >= 0; start--)
    if (elements.every((word, i) => sameNumber(word, found[start + i]))) return true;
  return false;
}

function loadsAs(file: Uint8Array, variable: ModelVariable): boolean {
  try {
    if (variable.kind === 'UniTensor') {
      const aspect = exactDifference('', loadUniTensor(file).snapshot(), variable.snapshot())?.aspect;
      return aspect === undefined || aspect === 'layout';
    }
    const loaded = loadTensor(file);
    const sameShape = variable.kind === 'Tensor' && sameList(loaded.shape, variable.shape);
    return sameShape && sameValues(valuesIn(loaded.snapshot()), valuesIn(variable.snapshot()));
  } catch (thrown) {
    if (thrown instanceof Refusal) return false;
    if (thrown instanceof LeftOpen) return true;
    throw thrown;
  }
}

function savesAlike(variable: ModelVariable, right: Bytes, seen: Bytes): boolean {
  const [expected, file] = [right, seen].map((bytes) => Buffer.from(bytesOf(bytes)));
  const elements = expected.subarray(expected.length - variable.values.length * widthOf(variable.dtype));
  if (elements.length === expected.length || file.length < 8) return false;
  const [mark, version] = [file.readUInt32LE(0), file.readUInt32LE(4)];
  if (variable.kind === 'UniTensor') {
    if (mark === uniTensorMarks.plain || (mark === uniTensorMarks.versioned && version === 1))
      return loadsAs(file, variable);
    return variable.blocks.every(
      ({ tensor }) => !tensor.contiguous || file.includes(elementBytes(tensor.dtype, tensor.values)),
    );
  }
  if (mark === magic.tensor || (mark === magic.versionedTensor && version === 1))
    return loadsAs(file, variable);
  if (mark === magic.storage && file.length === expected.length) return false;
  // Of an unknown format, only the elements can be looked for, and only where their order is known.
  return (variable.kind === 'Tensor' && !variable.contiguous) || file.includes(elements);
}

export function sameContents(source: ModelVariable | undefined, right?: Result, seen?: Result): boolean {
  if (source === undefined || typeof right !== 'object' || typeof seen !== 'object') {
    const areTexts = source !== undefined && typeof right === 'string' && typeof seen === 'string';
    return right === seen || (areTexts && printsAlike(source, right, seen));
  }
  if (!('hex' in right && 'hex' in seen)) return false;
  return right.hex === seen.hex.toLowerCase() || savesAlike(source, right, seen);
}
