import { openWorkerLink, runsInNode } from '../node/worker-link.js';
import { openBrowserLink } from './browser-link.js';
import { GpuError } from './errors.js';
import type { GpuAdapter } from './protocol.js';
import { Queue } from './queue.js';

let queue: Queue | undefined;
let opening: Promise<void> | undefined;

/** The open device's queue. In Node the first call opens the device. */
export function currentQueue(): Queue {
  if (!queue && !runsInNode())
    throw new GpuError('WebGPU: in a browser, `await openGpu()` before the first GPU call.');
  queue ??= new Queue(openWorkerLink());
  return queue;
}

/** Which adapter runs the shaders. Opens the device if need be. */
export function gpuAdapter(): GpuAdapter {
  return currentQueue().link.adapter;
}

/** Opens the device. A browser needs this once before any GPU call; in Node it is optional. */
export async function openGpu(): Promise<GpuAdapter> {
  if (!queue && !runsInNode()) {
    opening ??= openBrowserLink()
      .then((link) => {
        queue = new Queue(link);
      })
      .finally(() => {
        opening = undefined;
      });
    await opening;
  }
  return gpuAdapter();
}

/** Waits until the device has done everything asked of it. */
export function synchronize(): void {
  queue?.wait();
}

/** Throws if the device is known to be lost. It does not wait for the device. */
export function assertGpuUsable(): void {
  queue?.assertUsable();
}

/** Destroys the device and all that is on it. This is also how to start again after a device is lost. */
export function closeGpu(): void {
  queue?.close();
  queue = undefined;
}
