import { GpuUnavailableError } from './errors.js';
import { Executor } from './executor.js';
import type { Link } from './protocol.js';

/** The page's own WebGPU. */
export async function openBrowserLink(): Promise<Link> {
  const gpu = globalThis.navigator?.gpu;
  if (!gpu) {
    throw new GpuUnavailableError(
      'WebGPU: this page has none. It needs a browser with WebGPU, and https or localhost.',
    );
  }
  const adapter =
    (await gpu.requestAdapter({ powerPreference: 'high-performance' })) ??
    (await gpu.requestAdapter({ forceFallbackAdapter: true }));
  if (!adapter) throw new GpuUnavailableError('WebGPU: this browser offers no adapter. Use Device.cpu.');
  const executor = await Executor.open(adapter);
  return { ...executor.facts, blocking: false, run: (batch) => executor.run(batch) };
}
