import { afterAll, beforeAll, beforeEach, describe, expect, vi } from 'vitest';
import { closeGpu, GpuUnavailableError, gpuAdapter } from '../../gpu/index.js';

const adapters = [
  {
    name: 'SwiftShader',
    choice: 'swiftshader',
    present: process.platform === 'linux' && process.arch === 'x64',
  },
  { name: 'llvmpipe', choice: 'opengles', present: false },
];

/** Runs a suite on two unrelated drivers. One that is not installed is skipped by name, but fails in CI. */
export function onEachAdapter(suite: () => void): void {
  describe.each(adapters)('on $name', ({ name, choice, present }) => {
    let missing = false;
    beforeAll(() => {
      vi.stubEnv('TENSORSHIFT_GPU', choice);
      vi.stubEnv('EGL_PLATFORM', 'surfaceless');
      vi.stubEnv('LIBGL_ALWAYS_SOFTWARE', '1');
      try {
        expect(gpuAdapter()).toEqual({ description: expect.stringContaining(name), software: true });
      } catch (error) {
        if (present || process.env.CI === 'true' || !(error instanceof GpuUnavailableError)) throw error;
        missing = true;
      }
    });
    beforeEach(({ skip }) => skip(missing, `${name} is not installed`));
    afterAll(() => {
      closeGpu();
      vi.unstubAllEnvs();
    });
    suite();
  });
}
