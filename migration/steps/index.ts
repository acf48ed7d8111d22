import type { MigrationStep } from '../step.js';

/** In order: `steps[0]` is step 1. */
export const steps: readonly MigrationStep[] = [];
