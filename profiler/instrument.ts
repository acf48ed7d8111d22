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

/** Swaps every registered method for a timed one, and returns what puts the originals back. */
export function instrument(): () => void {
  const originals: [holder: object, key: string, property: PropertyDescriptor][] = [];
  for (const { name, holders, skip } of registrations) {
    for (const holder of holders) {
      for (const [key, property] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
        if (key === 'constructor' || skip.includes(key) || !isMethod(property.value)) continue;
        const value = timedMethod(`${name}.${key}`, property.value);
        if (Reflect.defineProperty(holder, key, { value })) originals.push([holder, key, property]);
      }
    }
  }
  return () => {
    for (const [holder, key, property] of originals.reverse()) Object.defineProperty(holder, key, property);
  };
}
