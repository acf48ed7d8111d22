import type { Complex, Scalar, Value } from '../api/index.js';
import { checkFlag } from '../unitensor/arguments.js';
import type { BlockDesign } from '../unitensor/block.js';
import { isBetween, show } from '../unitensor/lists.js';

/** One call that is under way. */
export interface Call<T> {
  /** As errors open with it. */
  readonly name: string;
  readonly design: BlockDesign<T>;
}

type Named = Pick<Call<unknown>, 'name'>;

export const refusal = ({ name }: Named, reason: string): RangeError => new RangeError(`${name}: ${reason}`);

const isTensorOf = <T>({ design }: Call<T>, value: unknown): value is T => value instanceof design.Tensor;

export function checkTensor<T>(call: Call<T>, value: unknown, wanted = 'a Tensor'): T {
  if (isTensorOf(call, value)) return value;
  const given =
    typeof value === 'object' && value ? `a ${value.constructor?.name ?? 'plain object'}` : show(value);
  throw new TypeError(`${call.name}: needs ${wanted} of the same design, but got ${given}.`);
}

export function checkFlags(call: Named, flags: Readonly<Record<string, boolean>>): void {
  for (const [name, flag] of Object.entries(flags)) checkFlag(call.name, name, flag);
}

export function checkWhole(call: Named, name: string, value: number, least: number): void {
  // Infinity is the natural way to ask for no limit.
  if (value !== Infinity && !isBetween(value, least, Infinity))
    throw refusal(call, `${name} is a whole number from ${least} up, but got ${show(value)}.`);
}

export function checkBound(call: Named, name: string, value: number): void {
  if (typeof value !== 'number' || !(value >= 0))
    throw refusal(call, `${name} is a number from 0 up, but got ${show(value)}.`);
}

/** A finite number in any of its forms. */
export function coefficientOf(call: Named, name: string, given: Scalar | Value): number | Complex {
  const value = typeof given === 'object' && given && 'value' in given ? given.value?.() : given;
  const number = typeof value === 'bigint' || typeof value === 'boolean' ? Number(value) : value;
  const parts = typeof number === 'object' ? [number?.re, number?.im] : [number];
  if (parts.every(Number.isFinite)) return number;
  throw refusal(
    call,
    `${name} is a finite number, real or { re, im }, but got ${parts.map(show).join(', ')}.`,
  );
}
