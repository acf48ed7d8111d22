// Calls into a Fortran library through koffi. Nothing is imported from Node, so a bundle for a browser may hold this file.

/** The part of koffi that is used. It is an optional dependency, so its own types may be absent. */
interface Koffi {
  load(path: string): NativeLibrary;
  config(settings: { sync_stack_size: number }): unknown;
}
type NativeFunction = (...args: unknown[]) => unknown;
interface NativeLibrary {
  func(name: string, result: string, parameters: readonly string[]): NativeFunction;
}

/** A number is passed as an integer and a string as one letter, both by reference as Fortran has it. */
export type Argument = number | string | ArrayBufferView;

export interface Library {
  /** For people. */
  readonly name: string;
  /** False for the reference BLAS, whose products are slower than ours. */
  readonly isTuned: boolean;
  call(routine: string, ...args: Argument[]): void;
}

const MOST_ARGUMENTS = 16;
/** The builds in SciPy's wheels have a prefix. */
const PREFIXES = ['', 'scipy_'];
const SIGNS_OF_TUNING = [
  'flexiblas_get_version',
  'MKL_Get_Version',
  'bli_info_get_version_str',
  'appleblas_dgeadd',
];

let koffi: Koffi | undefined;

function loadKoffi(): Koffi {
  const loaded: Koffi = process.getBuiltinModule('node:module').createRequire(import.meta.url)('koffi');
  try {
    // The stack of a main thread, which LAPACK's recursive routines count on.
    loaded.config({ sync_stack_size: 8 * 2 ** 20 });
  } catch {
    // The user's program has started koffi already, and its settings stand.
  }
  return loaded;
}

export function openLibrary(path: string, required: readonly string[]): Library {
  koffi ??= loadKoffi();
  const native = koffi.load(path);
  const find = (name: string, result = 'void', parameters: string[] = []): NativeFunction | undefined => {
    for (const prefix of PREFIXES) {
      try {
        return native.func(prefix + name, result, parameters);
      } catch {
        // koffi has no other way to ask for a symbol.
      }
    }
    return undefined;
  };
  const missing = required.find((routine) => !find(`${routine}_`));
  if (missing) throw new Error(`it has no routine ${missing}_`);

  // OpenBLAS's threads spin while they wait, which on a busy machine costs far more than they save.
  if (!process.env.OPENBLAS_NUM_THREADS && !process.env.OMP_NUM_THREADS)
    find('openblas_set_num_threads', 'void', ['int'])?.(1);
  const openBlas = /^\S+ \S+/.exec(String(find('openblas_get_config', 'str')?.()))?.[0];

  // Eight bytes each, so that a library with 64-bit integers survives until it is found out.
  const integers = new Int32Array(2 * MOST_ARGUMENTS);
  const cells = Array.from({ length: MOST_ARGUMENTS }, (_, at) => integers.subarray(2 * at, 2 * at + 2));
  const declared = new Map<string, NativeFunction | undefined>();
  return {
    name: openBlas ? `${openBlas} (${path})` : path,
    isTuned: openBlas !== undefined || SIGNS_OF_TUNING.some((symbol) => find(symbol)),
    call(routine, ...args) {
      const passed: unknown[] = args.map((argument, at) => {
        if (typeof argument === 'object') return argument;
        const value = typeof argument === 'string' ? argument.charCodeAt(0) : argument;
        integers[2 * at] = value;
        integers[2 * at + 1] = value < 0 ? -1 : 0;
        return cells[at];
      });
      // The length of each string follows the visible arguments.
      for (const argument of args) if (typeof argument === 'string') passed.push(1);
      if (!declared.has(routine)) {
        const parameters = passed.map((_, at) => (at < args.length ? 'void *' : 'size_t'));
        declared.set(routine, find(`${routine}_`, 'void', parameters));
      }
      const run = declared.get(routine);
      if (!run) throw new Error(`${path} has no routine ${routine}_.`);
      run(...passed);
    },
  };
}
