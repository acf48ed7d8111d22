// The zip format, through fflate. Its browser build runs in Node too, and loads no worker threads.
import { Unzip, type UnzipFileInfo, UnzipInflate, unzipSync, ZipPassThrough, zipSync } from 'fflate/browser';
import { joined } from './file-access.js';
import type { ZipFormat, ZipMember } from './npz.js';

const [STORED, DEFLATED] = [0, 8];
const DIRECTORY_RECORD = 0x02014b50;
const CHECKSUM_OFFSET = 16;
const STEP_BYTES = 4096;
/** Deflate expands at most 1032 times. */
const MOST_PER_STEP = 1032 * STEP_BYTES;

function checksumOf(bytes: Uint8Array): number {
  const stream = new ZipPassThrough('');
  stream.ondata = () => {};
  stream.push(bytes, true);
  return stream.crc;
}

/** fflate neither checks a checksum nor tells it, so it is sought in the directory, which ends the archive. */
function directoryLists(archive: Uint8Array, checksum: number): boolean {
  const view = new DataView(archive.buffer, archive.byteOffset, archive.length);
  for (let place = archive.length - CHECKSUM_OFFSET - 4; place >= 0; place--) {
    if (
      view.getUint32(place, true) === DIRECTORY_RECORD &&
      view.getInt32(place + CHECKSUM_OFFSET, true) === checksum
    )
      return true;
  }
  return false;
}

function openingOf(archive: Uint8Array, name: string, count: number): Uint8Array {
  const parts: Uint8Array[] = [];
  let missing = count;
  const stream = new Unzip((member) => {
    if (member.name !== name) return;
    member.ondata = (error, part, isLast) => {
      if (error) throw error;
      if (missing > 0) parts.push(part);
      missing = isLast ? 0 : missing - part.length;
    };
    member.start();
  });
  stream.register(UnzipInflate);
  for (let start = 0; start < archive.length && missing > 0; start += STEP_BYTES)
    stream.push(archive.subarray(start, start + STEP_BYTES));
  return joined(parts);
}

function memberOf(archive: Uint8Array, info: UnzipFileInfo, index: number, isRepeated: boolean): ZipMember {
  const { name, originalSize: size, compression } = info;
  return {
    name,
    size,
    opening(count) {
      if (compression !== STORED && compression !== DEFLATED)
        throw new Error(
          `it is packed by zip's method ${compression}, and only stored and deflated files are read`,
        );
      if (isRepeated) throw new Error('two files have this name');
      // Finding the start means a walk through the archive, which pays only if unpacking could cost more.
      return compression === STORED || size <= MOST_PER_STEP
        ? new Uint8Array(0)
        : openingOf(archive, name, count);
    },
    unpack() {
      let seen = 0;
      const bytes = unzipSync(archive, { filter: () => seen++ === index })[name];
      if (bytes.length !== size || !directoryLists(archive, checksumOf(bytes)))
        throw new Error('it is damaged, since its bytes do not match their checksum');
      return bytes;
    },
  };
}

export const zipFormat: ZipFormat = {
  members(archive) {
    const listed: UnzipFileInfo[] = [];
    const counts = new Map<string, number>();
    const note = (info: UnzipFileInfo): false => {
      listed.push(info);
      counts.set(info.name, (counts.get(info.name) ?? 0) + 1);
      // A record takes at least 46 bytes, so a damaged count cannot keep this going.
      if (listed.length * 46 > archive.length) throw new Error('too many files');
      return false;
    };
    try {
      unzipSync(archive, { filter: note });
    } catch (cause) {
      throw new Error('it is a zip archive that is cut short or damaged', { cause });
    }
    return listed.map((info, index) => memberOf(archive, info, index, counts.get(info.name) !== 1));
  },

  pack: (name, bytes) => zipSync({ [name]: bytes }, { level: 0, mtime: new Date(1980, 0, 2) }),
};
