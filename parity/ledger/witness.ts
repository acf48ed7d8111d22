import type { DtypeName } from '../program/dtypes.js';
import type { Encoded, Ref, Step, TypedNumber } from '../program/types.js';

// Shorthand for the witness programs.

export const [a, b]: readonly Ref[] = [{ ref: 'a' }, { ref: 'b' }];

export const typed = (dtype: DtypeName, value: Encoded): TypedNumber => ({ dtype, value });

export function tensor(
  as: string,
  dtype: DtypeName,
  values: readonly Encoded[],
  shape: readonly number[] = [values.length],
): Step {
  return { as, call: 'Tensor.from_values', args: [dtype, shape, values] };
}

export const make = (as: string, call: string, ...args: unknown[]): Step => ({ as, call, args });

/** `a.call(args)`, for its result or its effect. */
export const onA = (call: string, ...args: unknown[]): Step => ({ on: 'a', call, args });

/** `z = a.call(args)` */
export const fromA = (call: string, ...args: unknown[]): Step => ({ as: 'z', ...onA(call, ...args) });

export const transposed = (as: string): Step[] => [
  tensor(as, 'Double', [0, 1, 2, 3], [2, 2]),
  { on: as, call: 'permute_', args: [[1, 0]] },
];
