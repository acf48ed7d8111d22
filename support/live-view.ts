// Deep comparisons, such as Node's deepStrictEqual and vitest's toEqual, read an object's own enumerable properties
// and never its private fields or its class's getters. A live view is such a property that shows the present values.
import { messageOf } from './message-of.js';

/** For each key of the view, how to read it from the owner. */
export type Readers<Owner> = { readonly [key: string]: { read(owner: Owner): unknown }['read'] };

class Contents<Owner = unknown> {
  readonly #owner: Owner;
  #readers: Readers<Owner> | undefined;

  constructor(owner: Owner, readers: Readers<Owner>) {
    this.#owner = owner;
    this.#readers = readers;
  }

  /** For console.log, which should never throw. It is called on the Proxy. */
  [Symbol.for('nodejs.util.inspect.custom')](): unknown {
    try {
      return { ...this };
    } catch (error) {
      return `(${messageOf(error)})`;
    }
  }

  /** Defining getters costs more than making a small tensor, so it waits for the first look. */
  static opened(contents: Contents): Contents {
    for (const [key, read] of Object.entries(contents.#readers ?? {}))
      Object.defineProperty(contents, key, { enumerable: true, get: () => read(contents.#owner) });
    contents.#readers = undefined;
    return contents;
  }
}

const { opened } = Contents;

const opening: ProxyHandler<Contents> = {
  get: (contents, key) => Reflect.get(opened(contents), key),
  has: (contents, key) => Reflect.has(opened(contents), key),
  ownKeys: (contents) => Reflect.ownKeys(opened(contents)),
  getOwnPropertyDescriptor: (contents, key) => Reflect.getOwnPropertyDescriptor(opened(contents), key),
  preventExtensions: (contents) => Reflect.preventExtensions(opened(contents)),
};

/** Keep it in an own field. structuredClone refuses it, and so cannot make a copy that lacks the values. */
export function liveView<Owner>(owner: Owner, readers: Readers<Owner>): object {
  return new Proxy(new Contents(owner, readers), opening);
}
