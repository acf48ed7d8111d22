import type { Design } from '../../api/index.js';
import { assertGpuUsable, GpuUnavailableError, gpuAdapter, gpuStatistics } from '../../gpu/index.js';
import { messageOf } from '../../support/message-of.js';
import { UsageError } from '../../support/usage-error.js';
import type { Observation, Step } from '../program/types.js';
import { DesignSession } from './design-session.js';
import { type LocalSubject, localSubject, type Subject, SubjectLost } from './subject.js';

const requiredExports = [
  'Type',
  'Device',
  'Scalar',
  'Storage',
  'Tensor',
  'Scope',
  'zeros',
  'ones',
  'eye',
  'arange',
];

function isDesign(candidate: object): candidate is Design {
  return requiredExports.every((name) => name in candidate);
}

/** The design that a module exports, by name or as its default. */
export function designIn(module: object, name: string): Design {
  const fallback = 'default' in module ? module.default : undefined;
  if (isDesign(module)) return module;
  if (typeof fallback === 'object' && fallback !== null && isDesign(fallback)) return fallback;
  const missing = requiredExports.filter((wanted) => !(wanted in module));
  throw new UsageError(`${name} is not a design: it does not export ${missing.join(', ')}.`);
}

export function designSubject(
  design: Design,
  about: Pick<Subject, 'name' | 'note' | 'resolves'>,
  device: number = design.Device.cpu,
): LocalSubject {
  return localSubject(about, () => new DesignSession(design, device));
}

/** A lost device refuses every call, and two subjects on it would seem to agree. */
class GpuSession extends DesignSession {
  constructor(
    design: Design,
    private readonly subjectName: string,
  ) {
    super(design, design.Device.gpu);
  }

  override step(step: Step): Observation {
    const observation = super.step(step);
    try {
      assertGpuUsable();
    } catch (error) {
      this.end();
      throw new SubjectLost(`${this.subjectName} cannot go on. ${messageOf(error)}`);
    }
    return observation;
  }
}

/** Without an adapter this throws, where the calls would only all be refused. */
export function onGpu(design: Design, about: Pick<Subject, 'name' | 'resolves'>): LocalSubject {
  try {
    const note = `WebGPU adapter: ${gpuAdapter().description}`;
    const counting = { live_allocations: () => gpuStatistics().liveBuffers, ...design };
    return localSubject({ ...about, note }, () => new GpuSession(counting, about.name));
  } catch (error) {
    throw error instanceof GpuUnavailableError ? new UsageError(error.message) : error;
  }
}
