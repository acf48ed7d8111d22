import { byteWidth, type NumberType } from '../number-types.js';
import { GpuBuffer } from '../runtime/buffer.js';
import { product, type View } from './view.js';

/** The temporary buffers of one call. */
export class Scratch implements Disposable {
  readonly #buffers: GpuBuffer[] = [];

  view(type: NumberType, shape: readonly number[]): View {
    const buffer = new GpuBuffer(product(shape) * byteWidth(type));
    this.#buffers.push(buffer);
    return { buffer, type, shape };
  }

  [Symbol.dispose](): void {
    for (const buffer of this.#buffers) buffer.free();
  }
}
