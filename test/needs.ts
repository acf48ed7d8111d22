import { beforeAll, beforeEach } from 'vitest';
import { UsageError } from '../support/usage-error.js';

/** Skips a file's tests, with the reason, where `open` finds an outside program missing. In CI that fails them. */
export function needs(open: () => unknown): void {
  let missing: string | undefined;
  beforeAll(async () => {
    try {
      await open();
    } catch (error) {
      if (process.env.CI === 'true' || !(error instanceof UsageError && /was not found/.test(error.message)))
        throw error;
      missing = error.message;
      console.warn(`Skipped: ${missing}`);
    }
  });
  beforeEach(({ skip }) => skip(missing !== undefined, missing));
}
