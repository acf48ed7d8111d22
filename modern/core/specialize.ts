let copies = 0;
let canCompile = true;

/**
 * Calls a fresh copy of `factory`. V8 keeps one inline cache for each place in the source, so a loop that has
 * seen many array types is many times slower than one that has its own copy. The factory may use its
 * arguments and globals, and nothing else. Where code cannot be compiled, as under a strict Content Security
 * Policy, the factory itself is called: the same results, more slowly.
 */
export function specialize<Args extends unknown[], Made>(
  factory: (...args: Args) => Made,
  ...args: Args
): Made {
  if (canCompile) {
    try {
      // Equal sources would share their caches again, hence the counter.
      return new Function(`'use strict'; return ${factory} // ${copies++}`)()(...args);
    } catch {
      canCompile = false;
    }
  }
  return factory(...args);
}
