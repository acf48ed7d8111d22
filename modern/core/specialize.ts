let copies = 0;
let canCompile = true;

/**
 * A bundler that keeps names, as esbuild does with --keep-names, wraps each function in a call of its own helper,
 * which a copy cannot see. The source of this function shows what the helper is called.
 */
function namingProbe(): unknown {
  const named = (): void => {};
  return named;
}

const namingHelper = /([\w$]+)\(\(\)\s*=>/.exec(String(namingProbe))?.[1];
const preamble = namingHelper
  ? `const ${namingHelper} = (made, value) => Object.defineProperty(made, 'name', { value, configurable: true });`
  : '';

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
  // Compiled for an older engine, a class's private fields become calls of helpers, which would fail only in use.
  const source = String(factory);
  if (canCompile && !(/\bclass\b/.test(source) && !source.includes('.#'))) {
    try {
      // Equal sources would share their caches again, hence the counter.
      return new Function(`'use strict'; ${preamble} return ${source} // ${copies++}`)()(...args);
    } catch (error) {
      // A name that some tool has put into one factory says nothing of the others.
      canCompile = error instanceof ReferenceError;
    }
  }
  return factory(...args);
}
