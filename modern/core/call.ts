import { type Counts, checkCall, limited, mostArguments } from '../../support/arguments.js';
import { beginCall, endCall } from './lifetime.js';

const NO_CALL = 'tensorshift';
let currentCall = NO_CALL;

/** The name of the public call in progress, or `name` if there is none. */
export function nameOr(name: string): string {
  return currentCall === NO_CALL ? name : currentCall;
}

/** An error that opens with the name of the public call in progress. */
export function refusal(cause: string, options?: { cause?: unknown }): Error {
  return new Error(`${currentCall}: ${cause}`, options);
}

/** The call is valid, but this back end cannot do it. The parity harness counts it as skipped. */
export class UnsupportedError extends Error {
  override readonly name = 'UnsupportedError';

  constructor(cause: string) {
    super(`${currentCall}: ${cause}`);
  }
}

/** Runs one public call: refusals take its name, and device memory that no variable took is freed after it. */
export function call<Result>(name: string, body: () => Result): Result {
  const outer = currentCall;
  const mark = beginCall();
  currentCall = name;
  try {
    return body();
  } finally {
    currentCall = outer;
    endCall(mark);
  }
}

/**
 * Makes each of a class's methods, static ones too, a `call` named `name.method`. With `counts` they all refuse
 * surplus arguments, those in `skip` included.
 */
export function nameCalls(
  name: string,
  type: { prototype: object },
  skip: readonly string[] = [],
  counts?: Counts,
): void {
  for (const holder of [type.prototype, type]) {
    for (const [key, { value: method }] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
      if (typeof method !== 'function' || key === 'constructor') continue;
      const label = `${name}.${key}`;
      const most = counts ? mostArguments(counts, key, method) : Infinity;
      if (skip.includes(key)) {
        if (most < Infinity) Object.defineProperty(holder, key, { value: limited(label, most, method) });
        continue;
      }
      Object.defineProperty(holder, key, {
        value(this: unknown, ...args: unknown[]): unknown {
          if (args.length > most) checkCall(label, most, this, ...args);
          // As `call` does, but without a closure and an array for each call.
          const outer = currentCall;
          const mark = beginCall();
          currentCall = label;
          try {
            return method.call(this, ...args);
          } finally {
            currentCall = outer;
            endCall(mark);
          }
        },
      });
    }
  }
}
