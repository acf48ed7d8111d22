import { probe, registrations } from './hooks.js';

type Method = (this: unknown, ...args: unknown[]) => unknown;

function timedMethod(name: string, method: Method): Method {
  return function (...args) {
    const run = (): unknown => method.apply(this, args);
    // The sink is looked up each time because a caller may hold on to the wrapper after the profile.
    return probe.sink ? probe.sink.call(name, [this, ...args], run) : run();
  };
}

/** Classes, such as a static member that is one, need `new` and are left alone. */
function isMethod(value: unknown): value is Method {
  return (
    typeof value === 'function' && Object.getOwnPropertyDescriptor(value, 'prototype')?.writable !== false
  );
}

function rowName(name: string, holder: object, key: string | symbol): string {
  if (Array.isArray(holder)) return name;
  return `${name}.${typeof key === 'string' ? key : key.description?.replace(/^(Symbol|nodejs)\./, '')}`;
}

/** Swaps every registered method for a timed one, and returns what puts the originals back. */
export function instrument(): () => void {
  const originals: [holder: object, key: PropertyKey, property: PropertyDescriptor][] = [];
  for (const { name, holders, skip } of registrations) {
    for (const holder of holders) {
      for (const key of Reflect.ownKeys(holder)) {
        const property = Object.getOwnPropertyDescriptor(holder, key);
        if (!isMethod(property?.value) || key === 'constructor' || skip.includes(String(key))) continue;
        const value = timedMethod(rowName(name, holder, key), property.value);
        if (Reflect.defineProperty(holder, key, { value })) originals.push([holder, key, property]);
      }
    }
  }
  return () => {
    for (const [holder, key, property] of originals.reverse()) Object.defineProperty(holder, key, property);
  };
}
