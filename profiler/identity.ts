import type { VariableInfo } from './events.js';
import { type Description, describers } from './hooks.js';

// One counter for the whole process, so that an id means the same thing in every profile.
const ids = new WeakMap<object, number>();
let lastId = 0;

export function idOf(object: object): number {
  let id = ids.get(object);
  if (id === undefined) {
    id = ++lastId;
    ids.set(object, id);
  }
  return id;
}

function descriptionOf(variable: object): Description | undefined {
  for (let type = Object.getPrototypeOf(variable); type !== null; type = Object.getPrototypeOf(type)) {
    const describe = describers.get(type);
    if (describe) return Reflect.apply(describe, undefined, [variable]);
  }
  return undefined;
}

/** Plain data about a registered variable, with no reference to it. */
export function infoOf(variable: unknown): VariableInfo | undefined {
  if (typeof variable !== 'object' || variable === null) return undefined;
  try {
    const description = descriptionOf(variable);
    if (!description) return undefined;
    const { tensor, storage, shape, strides, dtype, device } = description;
    return {
      ...(tensor && { tensorId: idOf(tensor) }),
      ...(storage && { storageId: idOf(storage) }),
      shape: [...shape],
      ...(strides && { strides: [...strides] }),
      dtype,
      device,
    };
  } catch {
    // A half-made or freed variable has no description, and looking at it must not change what the call does.
    return undefined;
  }
}
