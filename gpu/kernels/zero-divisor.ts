import { GpuBuffer } from '../runtime/buffer.js';
import { currentQueue } from '../runtime/device.js';
import { DivisionByZeroError } from '../runtime/errors.js';
import { findZeroShader } from '../wgsl/binary-shaders.js';
import { launch } from './launch.js';
import type { Scratch } from './scratch.js';
import { type Constant, isView, type Source, sizeOf, type View } from './view.js';

export const NOT_REFUSED: Constant = { type: 'u32', value: 0 };

/** In a browser: whether the latest division met a zero, and whether any has since the last read. */
let unread: View | undefined;

function flagsForNextRead(): View {
  const { deferredChecks } = currentQueue();
  if (!unread || !deferredChecks.has(reportUnread)) {
    unread = { buffer: new GpuBuffer(8), type: 'u32', shape: [1] };
    deferredChecks.add(reportUnread);
  }
  unread.buffer.write(new Uint32Array(1));
  return unread;
}

async function reportUnread(): Promise<void> {
  using buffer = unread?.buffer;
  unread = undefined;
  if ((await buffer?.readAsync(4))?.[0]) {
    throw new DivisionByZeroError(
      'WebGPU: an integer division by zero since the last read was refused, and left its dividend as it was.',
    );
  }
}

/**
 * Throws if the divisor holds a zero. A browser cannot wait to find out, so there the next read throws, and
 * the word returned tells the division to give its dividend, which leaves `x /= y` as it was.
 */
export function refuseZeroDivisor(divisor: Source, scratch: Scratch): Source {
  if (isView(divisor)) {
    const { blocking } = currentQueue().link;
    const flags = blocking ? scratch.view('u32', [2]) : flagsForNextRead();
    launch(findZeroShader, sizeOf(divisor), flags, [divisor]);
    if (!blocking) return flags;
    if (flags.buffer.read()[0] === 0) return NOT_REFUSED;
  } else if (divisor.value) return NOT_REFUSED;
  throw new DivisionByZeroError('cannot divide an integer by zero.');
}
