import { designSubject, onGpu } from './design.js';
import type { LocalSubject } from './subject.js';

/** The ledger describes this subject, so every run opens it, whichever two are compared. */
export const legacySubject = async (): Promise<LocalSubject> =>
  designSubject(await import('../../legacy/index.js'), { name: 'legacy', resolves: [] });

export const legacyOnGpu = async (): Promise<LocalSubject> =>
  onGpu(await import('../../legacy/index.js'), { name: 'legacy-webgpu' });
