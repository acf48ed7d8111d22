import { assume } from '../core/assume.js';
import { type Code, whole } from './instructions.js';

/** One function over one memory. Its locals are numbered in the order of these three counts. */
export interface Routine {
  /** 32-bit integers. */
  readonly parameters: number;
  readonly integers: number;
  readonly vectors: number;
  readonly body: Code;
}

export type Compiled = (...args: number[]) => void;

const PAGE_BYTES = 65_536;
const [I32, V128] = [0x7f, 0x7b];

function flatten(code: Code, bytes: number[] = []): number[] {
  if (typeof code === 'number') bytes.push(code);
  else for (const part of code) flatten(part, bytes);
  return bytes;
}

const counted = (items: readonly Code[]): Code => [whole(items.length), items];
const sized = (...code: Code[]): Code => counted(flatten(code));
const name = (text: string): Code => counted([...text].map((letter) => letter.charCodeAt(0)));
const section = (id: number, ...entry: Code[]): Code => [id, sized(counted([entry]))];

// biome-ignore format: one section to a line
const moduleOf = ({ parameters, integers, vectors, body }: Routine): Code => [
  /* magic, version */ [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
  /* type */ section(1, 0x60, counted(Array(parameters).fill(I32)), counted([])),
  /* import */ section(2, name('host'), name('memory'), 0x02, [0x00, 0]),
  /* function */ section(3, 0),
  /* export */ section(7, name('run'), 0x00, 0),
  /* code */ section(10, sized(counted([[integers, I32], [vectors, V128]]), body, 0x0b)),
];

/** Memory that never grows, since growing would detach every array on it. Undefined where none is to be had. */
export function fixedMemory(bytes: number): WebAssembly.Memory | undefined {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch {
    return undefined;
  }
}

/** Undefined where the engine lacks SIMD, or a Content Security Policy forbids compiling. */
export function assemble(routine: Routine, memory: WebAssembly.Memory): Compiled | undefined {
  try {
    const module = new WebAssembly.Module(Uint8Array.from(flatten(moduleOf(routine))));
    // The module's one export is the routine.
    return assume<Compiled>(new WebAssembly.Instance(module, { host: { memory } }).exports.run);
  } catch {
    return undefined;
  }
}
