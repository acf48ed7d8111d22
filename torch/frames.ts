/// <reference types="node" preserve="true" />
// What goes over the pipes in both directions: two little-endian u64 lengths, JSON text, and raw elements.
import type { MessagePort } from 'node:worker_threads';

export interface Frame {
  readonly text: string;
  readonly bytes: Uint8Array<ArrayBuffer>;
}

/** Sent in place of a frame once the process is gone. */
export interface Ending {
  readonly ended: string;
}

export interface WorkerSetup {
  readonly python: string;
  readonly script: string;
  readonly port: MessagePort;
  /** Counts up when the worker starts and with each message that it posts. The caller sleeps on it. */
  readonly signal: Int32Array;
}

const PREFIX = 16;

export function headOf({ text, bytes }: Frame): Buffer {
  const head = Buffer.concat([Buffer.alloc(PREFIX), Buffer.from(text)]);
  head.writeBigUInt64LE(BigInt(head.length - PREFIX), 0);
  head.writeBigUInt64LE(BigInt(bytes.length), 8);
  return head;
}

/** Yields each array that is to be filled next. */
function* parts(onFrame: (frame: Frame) => void): Generator<Uint8Array, never> {
  for (;;) {
    const prefix = Buffer.alloc(PREFIX);
    yield prefix;
    const text = Buffer.alloc(Number(prefix.readBigUInt64LE(0)));
    const bytes = new Uint8Array(Number(prefix.readBigUInt64LE(8)));
    yield text;
    if (bytes.length > 0) yield bytes;
    onFrame({ text: text.toString(), bytes });
  }
}

/** Takes a stream's chunks, wherever they happen to be cut. */
export function frameReader(onFrame: (frame: Frame) => void): (chunk: Uint8Array) => void {
  const wanted = parts(onFrame);
  let unfilled = wanted.next().value;
  return (chunk) => {
    for (let used = 0; used < chunk.length; ) {
      const piece = chunk.subarray(used, used + unfilled.length);
      unfilled.set(piece);
      used += piece.length;
      unfilled = piece.length < unfilled.length ? unfilled.subarray(piece.length) : wanted.next().value;
    }
  };
}
