import type { OpenFile } from '../../support/open-file.js';
import { LONGEST_TEXT } from './format.js';

const WINDOW = 4096;

/** Reads a file's fields in turn, and checks every count against the bytes that are left. */
export class Reader {
  position = 0;
  #window = new DataView(new ArrayBuffer(0));
  #windowStart = 0;

  constructor(readonly file: OpenFile) {}

  fault(cause: string): Error {
    return new Error(`UniTensor.Load: ${this.file.name} ${cause}.`);
  }

  need(bytes: number, what: string): void {
    if (bytes <= this.file.size - this.position) return;
    throw this.fault(`is cut short: it ends inside ${what}, after ${this.file.size} bytes`);
  }

  skip(bytes: number, what: string): void {
    this.need(bytes, what);
    this.position += bytes;
  }

  flag(): boolean {
    const byte = this.#next(1, (view, at) => view.getUint8(at));
    if (byte > 1) throw this.fault(`has ${byte} at byte ${this.position - 1}, where a flag should be`);
    return byte === 1;
  }

  i32(): number {
    return this.#next(4, (view, at) => view.getInt32(at, true));
  }

  i64(): number {
    const value = Number(this.#next(8, (view, at) => view.getBigInt64(at, true)));
    if (!Number.isSafeInteger(value))
      throw this.fault(`has a number beyond 2^53 at byte ${this.position - 8}`);
    return value;
  }

  /** A count of things that follow. */
  count(what: string, most: number): number {
    const count = this.i64();
    if (count < 0 || count > most) throw this.fault(`claims ${count} ${what}, and the limit is ${most}`);
    return count;
  }

  i64s(count: number): number[] {
    this.need(8 * count, 'a header');
    return Array.from({ length: count }, () => this.i64());
  }

  /** Bytes that are not UTF-8 become U+FFFD. Cytnx 1.1.1 leaves such bytes in the name of whatever it has loaded. */
  text(length: number): string {
    if (length < 0 || length > LONGEST_TEXT) {
      throw this.fault(`claims a name or label of ${length} bytes, and the limit is ${LONGEST_TEXT}`);
    }
    const bytes = this.#next(length, (view, at) => new Uint8Array(view.buffer, at, length));
    return new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
  }

  #next<Field>(bytes: number, read: (view: DataView, at: number) => Field): Field {
    this.need(bytes, 'a header');
    if (this.position + bytes > this.#windowStart + this.#window.byteLength) {
      const window = new Uint8Array(Math.min(Math.max(bytes, WINDOW), this.file.size - this.position));
      this.file.readInto(window, this.position);
      [this.#window, this.#windowStart] = [new DataView(window.buffer), this.position];
    }
    this.position += bytes;
    return read(this.#window, this.position - bytes - this.#windowStart);
  }
}
