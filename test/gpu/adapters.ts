import { afterAll, beforeAll, beforeEach, describe, expect, vi } from 'vitest';
import { closeGpu, GpuUnavailableError, gpuAdapter } from '../../gpu/index.js';
import { inCi } from '../needs.js';

const wanted = process.env.TENSORSHIFT_GPU || 'auto';

interface Adapter {
  readonly name: string;
  /** The value of TENSORSHIFT_GPU that opens it. */
  readonly choice: string;
  readonly software: boolean;
  readonly env?: Record<string, string>;
}

const adapters: Adapter[] = [
  { name: 'hardware', choice: 'hardware', software: false },
  { name: 'SwiftShader', choice: 'swiftshader', software: true },
  {
    name: 'llvmpipe',
    choice: 'opengles',
    software: true,
    env: { EGL_PLATFORM: 'surfaceless', LIBGL_ALWAYS_SOFTWARE: '1' },
  },
];

/** Opens the adapter, or says why its tests are skipped. CI must have both software ones. */
function open({ name, choice, software, env = {} }: Adapter): string | undefined {
  const required = inCi && software;
  if (!required && wanted !== 'auto' && wanted !== choice) return `TENSORSHIFT_GPU is ${wanted}`;
  closeGpu();
  for (const [key, value] of Object.entries({ ...env, TENSORSHIFT_GPU: choice })) vi.stubEnv(key, value);
  try {
    const adapter = gpuAdapter();
    // Another maker's OpenGL ES does not listen to Mesa's variables.
    if (!required && !adapter.description.includes(name)) return `found ${adapter.description}`;
    expect(adapter).toEqual({ description: expect.stringContaining(name), software });
    return undefined;
  } catch (error) {
    if (required || !(error instanceof GpuUnavailableError)) throw error;
    return error.message;
  }
}

/** Runs a suite on the machine's own GPU and on two unrelated software drivers, as far as TENSORSHIFT_GPU allows. */
export function onEachAdapter(suite: () => void): void {
  describe.each(adapters)('on $name', (adapter) => {
    let absence: string | undefined;
    beforeAll(() => {
      absence = open(adapter);
    });
    beforeEach(({ skip }) => skip(absence !== undefined, absence));
    afterAll(() => {
      closeGpu();
      vi.unstubAllEnvs();
    });
    suite();
  });
}
