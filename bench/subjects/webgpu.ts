import type { Tensor } from '../../api/index.js';
import { GpuUnavailableError, gpuAdapter, synchronize } from '../../gpu/index.js';
import type { Adapter } from '../results.js';
import type { UntypedDesign } from './design.js';
import { exerciseDesign } from './exercise.js';
import { type Job, type Subject, Unavailable } from './subject.js';
import { load, tensorOutcome } from './untyped.js';

function openAdapter(): Adapter {
  try {
    const { description, software } = gpuAdapter();
    return { description, software };
  } catch (error) {
    throw error instanceof GpuUnavailableError ? new Unavailable(error.message) : error;
  }
}

export function webgpuSubject(design: UntypedDesign): Subject {
  const { cpu, gpu } = design.Device;
  const scoped = { ...design, usesScopes: true };
  const job =
    (from: number, work: (tensors: readonly Tensor[]) => Tensor): Job =>
    (operands) => {
      const tensors = operands.map((operand) => load(design, operand).to(from));
      return () => {
        const outcome = tensorOutcome(scoped, () => work(tensors));
        synchronize();
        return outcome;
      };
    };
  const add = job(gpu, ([a, b]) => a.Add(b));
  return {
    adapter: openAdapter(),
    exercise: () => exerciseDesign(design),
    jobs: {
      'gpu-upload': job(cpu, ([a]) => a.to(gpu)),
      'gpu-add': add,
      'gpu-add-double': add,
      'gpu-matmul': job(gpu, ([a, b]) => a.Matmul(b)),
      'gpu-readback': job(gpu, ([a]) => a.to(cpu)),
    },
  };
}
