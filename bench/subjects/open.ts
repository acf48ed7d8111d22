import type { NodeSubject } from '../cases/case.js';
import { type Subject, Unavailable } from './subject.js';

/** The peers are development dependencies, so an installed package lacks them. */
async function peer(packages: string, load: () => Promise<{ subject: Subject }>): Promise<Subject> {
  try {
    return (await load()).subject;
  } catch (error) {
    if (!(error instanceof Error && 'code' in error && error.code === 'ERR_MODULE_NOT_FOUND')) throw error;
    throw new Unavailable(`not installed (npm install ${packages})`);
  }
}

/** A process loads no subject's code but its own. */
export const openers: Record<NodeSubject, () => Promise<Subject>> = {
  raw: async () => (await import('./raw.js')).subject,
  legacy: async () => (await import('./legacy.js')).subject,
  modern: async () => (await import('./modern.js')).subject,
  'modern-typed': async () => (await import('./modern-typed.js')).byElement,
  'modern-rows': async () => (await import('./modern-typed.js')).byRow,
  'modern-arena': async () => (await import('./modern-arena.js')).subject,
  'modern-arena-typed': async () => (await import('./modern-arena.js')).byElement,
  // Its process is started with TENSORSHIFT_LAPACK=none.
  'modern-no-lapack': async () => (await import('./modern.js')).subject,
  ndarray: () => peer('ndarray ndarray-ops', () => import('./ndarray.js')),
  'numpy-ts': () => peer('numpy-ts@1.4', () => import('./numpy-ts.js')),
  'legacy-webgpu': async () =>
    (await import('./webgpu.js')).webgpuSubject((await import('./legacy.js')).design),
  'modern-webgpu': async () =>
    (await import('./webgpu.js')).webgpuSubject((await import('./modern.js')).design),
};
