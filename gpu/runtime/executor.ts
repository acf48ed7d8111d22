import { messageOf } from '../../support/message-of.js';
import {
  BATCH_DATA,
  type Batch,
  type BufferSpan,
  type Command,
  type DeviceFacts,
  type Dispatch,
  type GpuAdapter,
  type Reply,
} from './protocol.js';

interface Pipeline {
  readonly pipeline: GPUComputePipeline;
  readonly layout: GPUBindGroupLayout;
}

export function describeAdapter({ info }: GPUAdapter): GpuAdapter {
  const name = info.description || `${info.vendor} ${info.architecture}`.trim() || 'unnamed adapter';
  // Dawn does not flag Mesa's rasterizers as fallbacks.
  const software = info.isFallbackAdapter || /llvmpipe|softpipe|swiftshader/i.test(`${info.device} ${name}`);
  const device = info.device.replaceAll('-', ' ').trim();
  return {
    description: `${device ? `${device} (${name})` : name}, ${software ? 'software' : 'hardware'}`,
    software,
  };
}

function lookUp<T>(table: ReadonlyMap<number, T>, id: number): T {
  const entry = table.get(id);
  if (entry === undefined) throw new Error(`object ${id} is not on the device`);
  return entry;
}

/** Runs batches on a real GPUDevice: in Node inside the worker, and in a browser in the page. */
export class Executor {
  readonly facts: DeviceFacts;
  readonly #device: GPUDevice;
  readonly #buffers = new Map<number, GPUBuffer>();
  readonly #pipelines = new Map<number, Pipeline>();
  #lost: string | undefined;

  static async open(adapter: GPUAdapter): Promise<Executor> {
    const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits;
    const device = await adapter.requestDevice({
      requiredLimits: { maxBufferSize, maxStorageBufferBindingSize },
    });
    // Drivers pad a buffer, so the largest that they admit to does not fit. Shaders count bytes in 32 bits.
    const limit = Math.min(maxBufferSize - 256, maxStorageBufferBindingSize, 2 ** 31);
    return new Executor(device, { adapter: describeAdapter(adapter), maxBufferBytes: limit - (limit % 4) });
  }

  private constructor(device: GPUDevice, facts: DeviceFacts) {
    this.#device = device;
    this.facts = facts;
    void device.lost.then(({ message, reason }) => {
      this.#lost ??= message || reason;
    });
  }

  /** Submits before it first awaits, so batches run in the order of the calls. Never rejects. */
  async run(batch: Batch): Promise<Reply> {
    const device = this.#device;
    try {
      device.pushErrorScope('validation');
      device.pushErrorScope('internal');
      device.pushErrorScope('out-of-memory');
      const staging = this.#submit(batch);
      const errors = Promise.all([device.popErrorScope(), device.popErrorScope(), device.popErrorScope()]);
      const [[memory, internal, validation], reply] = await Promise.all([errors, this.#finish(staging)]);
      if (memory) return { failure: 'out-of-memory', message: memory.message };
      const message = this.#lost ?? (internal ?? validation)?.message;
      return message === undefined ? reply : { failure: 'lost', message };
    } catch (error) {
      return { failure: 'lost', message: this.#lost ?? messageOf(error) };
    }
  }

  #submit({ commands, data, read }: Batch): GPUBuffer {
    const device = this.#device;
    const encoder = device.createCommandEncoder();
    const batchData = this.#allocate(BATCH_DATA, Math.max(data.byteLength, 4));
    device.queue.writeBuffer(batchData, 0, data);
    for (const command of commands) this.#encode(command, encoder);

    // A batch with nothing to read maps a word all the same: only that is sure to fail on a lost device.
    const span: BufferSpan = read ?? { buffer: BATCH_DATA, offset: 0, size: 4 };
    const staging = device.createBuffer({
      size: span.size,
      usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST,
    });
    encoder.copyBufferToBuffer(lookUp(this.#buffers, span.buffer), span.offset, staging, 0, span.size);
    device.queue.submit([encoder.finish()]);

    // A buffer must outlive the submission of every command that uses it.
    batchData.destroy();
    for (const command of commands) {
      if (command.kind === 'destroy') device.destroy();
      if (command.kind !== 'free') continue;
      lookUp(this.#buffers, command.buffer).destroy();
      this.#buffers.delete(command.buffer);
    }
    return staging;
  }

  async #finish(staging: GPUBuffer): Promise<Reply> {
    try {
      await staging.mapAsync(GPUMapMode.READ);
      return { bytes: staging.getMappedRange().slice(0) };
    } catch (error) {
      return { failure: 'lost', message: messageOf(error) };
    } finally {
      staging.destroy();
    }
  }

  #encode(command: Command, encoder: GPUCommandEncoder): void {
    if (command.kind === 'compile')
      this.#pipelines.set(command.shader, this.#compile(command.code, command.inputs));
    else if (command.kind === 'allocate') this.#allocate(command.buffer, command.size);
    else if (command.kind === 'dispatch') this.#dispatch(command, encoder);
    else if (command.kind === 'copy') {
      const { from, to } = command;
      const [source, target] = [lookUp(this.#buffers, from.buffer), lookUp(this.#buffers, to.buffer)];
      encoder.copyBufferToBuffer(source, from.offset, target, to.offset, from.size);
    }
  }

  #allocate(id: number, size: number): GPUBuffer {
    const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST;
    const buffer = this.#device.createBuffer({ size, usage });
    this.#buffers.set(id, buffer);
    return buffer;
  }

  #compile(code: string, inputs: number): Pipeline {
    const device = this.#device;
    const layout = device.createBindGroupLayout({
      entries: Array.from({ length: inputs + 2 }, (_, binding) => ({
        binding,
        visibility: GPUShaderStage.COMPUTE,
        buffer: { type: binding === 1 ? 'storage' : 'read-only-storage' },
      })),
    });
    const pipeline = device.createComputePipeline({
      layout: device.createPipelineLayout({ bindGroupLayouts: [layout] }),
      compute: { module: device.createShaderModule({ code }) },
    });
    return { pipeline, layout };
  }

  #dispatch({ shader, parameters, output, inputs, workgroups }: Dispatch, encoder: GPUCommandEncoder): void {
    const { pipeline, layout } = lookUp(this.#pipelines, shader);
    const entries = [BATCH_DATA, output, ...inputs].map((id, binding) => ({
      binding,
      resource: { buffer: lookUp(this.#buffers, id), ...(id === BATCH_DATA && parameters) },
    }));
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, this.#device.createBindGroup({ layout, entries }));
    pass.dispatchWorkgroups(...workgroups);
    pass.end();
  }
}
