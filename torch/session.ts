import { z } from 'zod';
import { builtinDtypes, type Dtype, refusal, UnsupportedError } from '../modern/node.js';
import { messageOf } from '../support/message-of.js';
import { findPython, type PythonPackage } from '../support/python.js';
import { UsageError } from '../support/usage-error.js';
import type { Ending, Frame } from './frames.js';
import { Link } from './link.js';
import { valueOfReply } from './replies.js';

export const pytorch: PythonPackage = {
  title: 'PyTorch',
  module: 'torch',
  variable: 'TENSORSHIFT_TORCH_PYTHON',
  advice: 'Install it with `apt install python3-torch` or `pip install torch`.',
};

const greetingSchema = z.object({ version: z.string(), pid: z.number(), dtypes: z.array(z.string()) });

export interface TorchInfo {
  readonly version: string;
  /** The interpreter, and the id of its process. */
  readonly python: string;
  readonly pid: number;
  readonly dtypes: readonly Dtype[];
}

interface Answer {
  readonly value: unknown;
  readonly bytes: Uint8Array;
}

/** One life of the Python process. */
export class Session {
  readonly info: TorchInfo;
  readonly #link: Link;
  readonly #freed: number[] = [];

  constructor() {
    const python = findPython(pytorch);
    this.#link = new Link(python);
    try {
      const { version, pid, dtypes } = greetingSchema.parse(this.request('greet').value);
      this.info = { version, python, pid, dtypes: builtinDtypes.filter(({ name }) => dtypes.includes(name)) };
    } catch (cause) {
      this.close();
      throw new UsageError(`PyTorch did not start in ${python}. ${messageOf(cause)}`, { cause });
    }
  }

  get isOpen(): boolean {
    return this.#link.isOpen;
  }

  /** Calls the function of that name in python/commands.py. `bytes` are handed over for good. */
  request(command: string, args?: readonly unknown[], bytes?: Frame['bytes']): Answer {
    const reply = this.#exchange(command, args, bytes);
    if ('ended' in reply) throw refusal(`PyTorch's tensors are lost, because its process ${reply.ended}.`);
    return { value: valueOfReply(reply.text), bytes: reply.bytes };
  }

  checkDtype(dtype: Dtype): void {
    const { version, dtypes } = this.info;
    if (dtypes.includes(dtype)) return;
    const names = dtypes.map(({ name }) => name).join(', ');
    throw new UnsupportedError(`PyTorch ${version} cannot compute in ${dtype.name}. It has ${names}.`);
  }

  /** Goes with the next request, or by itself if none follows at once. It never throws. */
  free(allocation: number): void {
    if (this.#freed.push(allocation) > 1) return;
    setImmediate(() => {
      if (this.#freed.length > 0) this.#exchange('count');
    }).unref();
  }

  /** As Python counts them. */
  countAllocations(): number {
    return this.isOpen ? z.number().parse(this.request('count').value) : 0;
  }

  close(): void {
    this.#link.close('was ended by closeTorch');
  }

  #exchange(command: string, args: readonly unknown[] = [], bytes = new Uint8Array()): Frame | Ending {
    return this.#link.exchange({
      text: JSON.stringify({ command, args, free: this.#freed.splice(0) }),
      bytes,
    });
  }
}
