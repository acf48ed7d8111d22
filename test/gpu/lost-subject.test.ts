import { afterEach, expect, test } from 'vitest';
import { closeGpu } from '../../gpu/index.js';
import { currentQueue } from '../../gpu/runtime/device.js';
import { SubjectLost } from '../../parity/subjects/subject.js';
import { checkParity } from '../../subjects/index.js';
import { needsGpu } from '../needs.js';

needsGpu();

afterEach(closeGpu);

test.each(['modern', 'legacy-webgpu'])(
  'a lost device is neither agreement nor a difference between %s and modern-webgpu',
  async (first) => {
    const run = () => checkParity(first, 'modern-webgpu', { seed: 1, sweep: false, runs: 10 });
    currentQueue().link.run({ commands: [{ kind: 'destroy' }], data: new ArrayBuffer(0), read: undefined });
    const outcome = await run().catch((error) => error);
    expect(outcome).toBeInstanceOf(SubjectLost);
    expect(outcome.message).toMatch(/-webgpu cannot go on\. WebGPU: the device was lost/);
    closeGpu();
    expect((await run()).holds).toBe(true);
  },
);
