// An argument is honoured or refused, never dropped.
import { checkOptions } from '../support/arguments.js';
import { refusalOf } from '../support/refusal.js';
import { show } from './lists.js';

/** Makes `x[0]` and `x[0] = 5` throw, where they would read nothing and add a property. */
export function refuseBrackets(name: string, prototype: object, advice: string): void {
  const check = (key: string | symbol): void => {
    if (typeof key === 'string' && /^[-\d:]/.test(key)) {
      throw new TypeError(`${name}: brackets such as [${key}] reach no element. Use ${advice}.`);
    }
  };
  const guard = new Proxy(
    {},
    {
      get(target, key, receiver) {
        check(key);
        return Reflect.get(target, key, receiver);
      },
      set(target, key, value, receiver) {
        check(key);
        return Reflect.set(target, key, value, receiver);
      },
    },
  );
  Object.setPrototypeOf(prototype, guard);
}

export function checkFlag(call: string, name: string, value: boolean): void {
  if (typeof value !== 'boolean')
    throw new TypeError(`${call}: ${name} is true or false, not ${show(value)}.`);
}

/** The value of the one option that a call has, which is off by default. */
export function flagIn<Name extends string>(
  call: string,
  options: { readonly [Key in Name]?: boolean } | undefined,
  name: Name,
): boolean {
  if (options === undefined) return false;
  checkOptions(options, [name], refusalOf(call));
  const value = options[name] ?? false;
  checkFlag(call, name, value);
  return value;
}

export function checkNumber(call: string, name: string, value: number): void {
  if (!Number.isFinite(value))
    throw new RangeError(`${call}: ${name} must be a finite number, not ${show(value)}.`);
}
