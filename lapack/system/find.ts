import { messageOf } from '../../support/message-of.js';
import { UsageError } from '../../support/usage-error.js';
import { openSystemRoutines, type SystemRoutines } from './routines.js';

/** Tuned libraries first. */
const USUAL_NAMES: Partial<Record<string, readonly string[]>> = {
  darwin: [
    '/opt/homebrew/opt/openblas/lib/libopenblas.dylib',
    '/usr/local/opt/openblas/lib/libopenblas.dylib',
    '/System/Library/Frameworks/Accelerate.framework/Accelerate',
  ],
  win32: ['libopenblas.dll', 'openblas.dll'],
};
const UNIX_NAMES = ['libopenblas.so.0', 'libflexiblas.so.3', 'liblapack.so.3'];

function search(): SystemRoutines | undefined {
  if (!globalThis.process?.getBuiltinModule) return undefined;
  const setting = process.env.TENSORSHIFT_LAPACK || 'auto';
  if (setting === 'none') return undefined;
  for (const path of setting === 'auto' ? (USUAL_NAMES[process.platform] ?? UNIX_NAMES) : [setting]) {
    try {
      return openSystemRoutines(path);
    } catch (error) {
      if (setting === 'auto') continue;
      throw new UsageError(
        `TENSORSHIFT_LAPACK is ${JSON.stringify(setting)}, which could not be used: ${messageOf(error).split('\n')[0]}. ` +
          'It takes auto, none, or the path of a LAPACK library, which needs the optional package koffi.',
      );
    }
  }
  return undefined;
}

let found: { readonly routines: SystemRoutines | undefined } | undefined;

/** The library that `TENSORSHIFT_LAPACK` asks for, opened at the first call. Undefined if there is none. */
export function systemRoutines(): SystemRoutines | undefined {
  found ??= { routines: search() };
  return found.routines;
}
