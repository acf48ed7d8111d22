import { z } from 'zod';
import { Device, type Dtype, type Kernels, Layout, refusal, type TensorFactory } from '../modern/node.js';
import { kernelsOf } from './kernels.js';
import { TorchMemory } from './memory.js';
import { Session, type TorchInfo } from './session.js';
import { TorchTensor } from './tensor.js';

/** Makes the tensors of one Python process. */
class SessionFactory implements TensorFactory {
  readonly session = new Session();
  readonly #kernels: Kernels = kernelsOf(this.session);

  makeTensor(dtype: Dtype, shape: readonly number[], device: number): TorchTensor {
    if (device !== Device.cpu)
      throw refusal(`PyTorch's tensors are kept on the CPU, and cannot go to device ${device}.`);
    this.session.checkDtype(dtype);
    const { value } = this.session.request('allocate', [dtype.name, Layout.rowMajor(shape).size]);
    return this.adopt(z.number().parse(value), dtype, shape);
  }

  /** Takes charge of an allocation that Python has made. */
  adopt(id: number, dtype: Dtype, shape: readonly number[]): TorchTensor {
    const layout = Layout.rowMajor(shape);
    return new TorchTensor(
      new TorchMemory(this.session, this.#kernels, id, dtype, layout.size),
      layout,
      this,
    );
  }
}

let latest: SessionFactory | undefined;

/** Starts Python on first use, and again if it has ended. */
export function runningFactory(): SessionFactory {
  if (!latest?.session.isOpen) latest = new SessionFactory();
  return latest;
}

/** Makes tensors whose elements live in PyTorch. Every constructor of the modern design takes it. */
export const torchFactory: TensorFactory = {
  makeTensor: (dtype, shape, device) => runningFactory().makeTensor(dtype, shape, device),
};

/** Starts PyTorch if need be. If it is missing, the error says how to install it. */
export function torchInfo(): TorchInfo {
  return runningFactory().session.info;
}

/** Ends the Python process and loses its tensors. A program need not call this in order to exit. */
export function closeTorch(): void {
  latest?.session.close();
}

/** How many allocations the Python process holds. */
export function live_allocations(): number {
  return latest?.session.countAllocations() ?? 0;
}
