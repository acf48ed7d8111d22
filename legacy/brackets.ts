import { registerObject } from '../profiler/hooks.js';

/** What tells `x[3]` and `x['1:4']` from `x.name`. */
function is_subscript(key: string | symbol): key is string {
  return (
    typeof key === 'string' && /^(?:[\d\s:,.[+-]|NaN$|Infinity$|undefined$|null$|true$|false$|$)/.test(key)
  );
}

/**
 * Gives a class `operator[]`. The Proxy stands at the end of the prototype chain, so that only
 * subscripts pay for it, and methods and fields do not.
 */
export function overload_brackets<T extends object>(
  name: string,
  prototype: T,
  read: (self: T, subscript: string) => unknown,
  write: (self: T, subscript: string, value: any) => void,
): void {
  const handler: ProxyHandler<object> = {
    get: (target, key, self) => (is_subscript(key) ? read(self, key) : Reflect.get(target, key, self)),
    set(target, key, value, self): boolean {
      if (!is_subscript(key)) return Reflect.set(target, key, value, self);
      write(self, key, value);
      return true;
    },
  };
  registerObject(`${name}[]`, handler);
  Object.setPrototypeOf(prototype, new Proxy({}, handler));
}
