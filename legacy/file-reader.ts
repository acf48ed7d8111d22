import { kindOfFile } from '../support/file-kind.js';
import { refuse } from './error.js';

/** Reads the little-endian fields of a file's header in turn. */
export class FileReader {
  private readonly view: DataView;
  private offset = 0;

  constructor(
    readonly call: string,
    private readonly bytes: Uint8Array,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  u32(): number {
    return this.view.getUint32(this.advance(4), true);
  }

  u64(): number {
    return Number(this.view.getBigUint64(this.advance(8), true));
  }

  expect_magic(magic: number, kind: string): void {
    const found = this.u32();
    if (found === magic) return;
    const other = kindOfFile(this.bytes);
    refuse(
      this.call,
      `not a ${kind} file: it starts with ${found}, not ${magic}.${other ? ` It is ${other}.` : ''}`,
    );
  }

  rest(): Uint8Array {
    return this.bytes.subarray(this.offset);
  }

  private advance(size: number): number {
    if (this.offset + size > this.bytes.length) {
      refuse(this.call, `the file ends inside its header, after ${this.bytes.length} bytes.`);
    }
    this.offset += size;
    return this.offset - size;
  }
}
