// The typed API has several ways to do most things, and each must give the one answer.
import type { Dtype, TypedTensor } from '../../../modern/node.js';
import { SubjectFault } from '../subject.js';

/** Goes by the step alone, so that a failure still shows when the steps before it are shrunk away. */
export function choose(count: number, ...facts: unknown[]): number {
  let hash = 0;
  for (const character of facts.join()) hash = Math.imul(hash ^ character.charCodeAt(0), 0x9e3779b1);
  return (hash >>> 12) % count;
}

export function oneWay<T>(tensor: TypedTensor, detail: unknown, ways: readonly (false | (() => T))[]): T {
  const open = ways.filter((way) => way !== false);
  return open[choose(open.length, tensor.dtype.name, tensor.shape, detail)]();
}

export function insist(holds: boolean, what: string): void {
  if (!holds) throw new SubjectFault(`TypedTensor: ${what}`);
}

/** A refusal is a plain Error. The engine's own kinds mean that a check was passed by. */
export function insistOnRefusal(what: string, attempt: () => unknown): void {
  const depth = Error.stackTraceLimit;
  // A stack trace would cost more than all the rest.
  Error.stackTraceLimit = 0;
  try {
    attempt();
  } catch (thrown) {
    if (!(thrown instanceof TypeError || thrown instanceof RangeError)) return;
  } finally {
    Error.stackTraceLimit = depth;
  }
  insist(false, `${what} was not refused`);
}

/** A program may ask for what the compiler rules out, such as the sum of Bools. That must be refused when it runs. */
// biome-ignore lint/nursery/noUnsafeTypeAssertion: as above
export const taken = <D extends Dtype>(tensor: TypedTensor): TypedTensor<D> => tensor as TypedTensor<D>;
