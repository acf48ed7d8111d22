import { beforeAll, beforeEach } from 'vitest';
import { GpuUnavailableError, gpuAdapter } from '../gpu/index.js';
import { UsageError } from '../support/usage-error.js';

export const inCi = process.env.CI === 'true';

/** Skips a file's tests, with the reason, where `open` finds an outside program missing. In CI that fails them. */
export function needs(open: () => unknown): void {
  let missing: string | undefined;
  beforeAll(async () => {
    try {
      await open();
    } catch (error) {
      if (inCi || !(error instanceof UsageError && /was not found/.test(error.message))) throw error;
      missing = error.message;
      console.warn(`Skipped: ${missing}`);
    }
  });
  beforeEach(({ skip }) => skip(missing !== undefined, missing));
}

/** For `test.runIf(posix)`: signals, modes, symbolic links, named pipes, /dev and a Bourne shell. */
export const posix = process.platform !== 'win32';

/** For `test.runIf(linux)`: /proc and /dev/full. */
export const linux = process.platform === 'linux';

let gpuFound: boolean | undefined;

/** For `test.runIf(hasGpu())`. It starts the GPU. In CI it is always true, so that there such a test fails without one. */
export function hasGpu(): boolean {
  try {
    gpuFound ??= inCi || gpuAdapter() !== undefined;
  } catch (error) {
    if (!(error instanceof GpuUnavailableError)) throw error;
    gpuFound = false;
  }
  return gpuFound;
}

/** Skips all the tests of a file or a suite where there is no adapter, outside CI. */
export function needsGpu(): void {
  beforeEach(({ skip }) => skip(!hasGpu(), 'there is no WebGPU adapter'));
}
