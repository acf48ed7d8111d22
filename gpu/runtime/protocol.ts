// What passes between the caller and the device. It is all plain data, because in Node it crosses threads.

export interface GpuAdapter {
  /** The adapter's name, and whether it is hardware or software. */
  readonly description: string;
  readonly software: boolean;
}

export interface DeviceFacts {
  readonly adapter: GpuAdapter;
  readonly maxBufferBytes: number;
}

/** Offsets and sizes are in bytes, and multiples of four. */
export interface Span {
  readonly offset: number;
  readonly size: number;
}

export interface BufferSpan extends Span {
  readonly buffer: number;
}

/** In place of a buffer's id, names the data that travels with the batch. */
export const BATCH_DATA = 0;

/** Binding 0 is the parameters, binding 1 the buffer written, and the inputs follow. */
export interface Dispatch {
  readonly kind: 'dispatch';
  readonly shader: number;
  readonly parameters: Span;
  readonly output: number;
  /** BATCH_DATA binds the parameters once more, for a constant that lies among them. */
  readonly inputs: readonly number[];
  readonly workgroups: readonly [number, number];
}

export type Command =
  | { readonly kind: 'compile'; readonly shader: number; readonly code: string; readonly inputs: number }
  | { readonly kind: 'allocate'; readonly buffer: number; readonly size: number }
  | { readonly kind: 'free'; readonly buffer: number }
  | { readonly kind: 'copy'; readonly from: BufferSpan; readonly to: BufferSpan }
  | { readonly kind: 'destroy' }
  | Dispatch;

export interface Batch {
  readonly commands: readonly Command[];
  readonly data: ArrayBuffer;
  /** What to bring back once the commands have run. */
  readonly read: BufferSpan | undefined;
}

export interface Failure {
  readonly failure: 'out-of-memory' | 'lost';
  readonly message: string;
}

export type Reply = { readonly bytes: ArrayBuffer } | Failure;

/** A way to the device. In Node it answers at once, and in a browser with a promise. */
export type Link = DeviceFacts &
  (
    | { readonly blocking: true; run(batch: Batch): Reply }
    | { readonly blocking: false; run(batch: Batch): Promise<Reply> }
  );
