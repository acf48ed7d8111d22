import { bytesOf, type Dense, sizeOf } from '../cases/dense.js';
import type { Outcome } from '../subjects/subject.js';

/**
 * Throws unless the result is right to the last bit. It then spoils the result, so that a subject that hands
 * back an operand or an earlier result fails the next check.
 */
export function checkOutcome(outcome: Outcome, expected: Dense): void {
  const { shape, lanes } = outcome.read();
  if (String(shape) !== String(expected.shape)) {
    throw new Error(`wrong result: the shape is [${shape}], not [${expected.shape}].`);
  }
  const [got, wanted] = [bytesOf(lanes), bytesOf(expected.lanes)];
  if (got.length !== wanted.length) {
    throw new Error(`wrong result: it has ${got.length} bytes, not ${wanted.length}.`);
  }
  if (Buffer.compare(got, wanted) !== 0) {
    const byte = got.findIndex((value, index) => value !== wanted[index]);
    const element = Math.floor(byte / (wanted.length / sizeOf(shape)));
    throw new Error(`wrong result: element ${element} differs.`);
  }
  got.fill(0x55);
  outcome.release?.();
}
