import type { Design } from '../../api/index.js';
import { assertGpuUsable, GpuUnavailableError, gpuAdapter, gpuStatistics } from '../../gpu/index.js';
import { messageOf } from '../../support/message-of.js';
import { UsageError } from '../../support/usage-error.js';
import type { Observation, Step } from '../program/types.js';
import { DesignSession } from './design-session.js';
import { type LocalSubject, localSubject, type Subject, SubjectLost } from './subject.js';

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
