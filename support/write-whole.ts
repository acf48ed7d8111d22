// The one way in which a file that somebody keeps is written.
import type { Stats } from 'node:fs';

export type Content = string | Uint8Array | readonly Uint8Array[];

/** Node moves less than 2 GiB in one call. */
const CHUNK = 2 ** 30;
const MOST_LINKS = 40;

// Not imported, so that the modules that can write a file also load in a browser.
const fileSystem = (): typeof import('node:fs') => process.getBuiltinModule('node:fs');
const paths = (): typeof import('node:path') => process.getBuiltinModule('node:path');

const hasCode = (error: unknown, ...codes: string[]): boolean =>
  error instanceof Error && 'code' in error && codes.includes(String(error.code));

/** A write may take fewer bytes than it was given, and only the next one says why. */
export function writeAll(descriptor: number, content: Content): void {
  const parts = typeof content === 'string' ? [Buffer.from(content)] : [content].flat();
  for (const part of parts) {
    for (let done = 0; done < part.length; ) {
      try {
        const count = fileSystem().writeSync(descriptor, part.subarray(done, done + CHUNK));
        if (count === 0) throw new Error('the device takes no more bytes');
        done += count;
      } catch (error) {
        if (!hasCode(error, 'EAGAIN')) throw error;
        // A pipe is full until its reader catches up.
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
      }
    }
  }
}

/** Where the links lead: to a file, which need not exist yet, or to a descriptor of this process. */
function destinationOf(path: string): string | number {
  const { lstatSync, readlinkSync, realpathSync } = fileSystem();
  const { basename, dirname, isAbsolute, join, sep } = paths();
  for (let place = path, links = 0; links <= MOST_LINKS; links++) {
    const folder = realpathSync.native(dirname(place));
    const name = basename(place);
    if (['/dev/fd', `/proc/${process.pid}/fd`].includes(folder) && /^\d+$/.test(name)) return Number(name);
    if (!lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink()) return join(folder, name);
    const target = readlinkSync(place);
    // Not joined, which would cancel a `..` against a name that may be a link.
    place = isAbsolute(target) ? target : folder + sep + target;
  }
  throw new Error('its symbolic links lead in a circle');
}

function closing(descriptor: number, use: (descriptor: number) => void): void {
  try {
    use(descriptor);
  } finally {
    fileSystem().closeSync(descriptor);
  }
}

function writeThrough(path: string, stats: Stats, content: Content): void {
  const { constants, openSync } = fileSystem();
  if (!stats.isCharacterDevice() && !stats.isFIFO()) throw new Error('it is not a regular file');
  try {
    // Without O_NONBLOCK, opening a pipe that nothing reads would wait for ever.
    closing(openSync(path, constants.O_WRONLY | constants.O_NONBLOCK), (open) => writeAll(open, content));
  } catch (error) {
    if (!stats.isFIFO() || !hasCode(error, 'ENXIO')) throw error;
    throw new Error('it is not a regular file, but a pipe that nothing reads');
  }
}

/** Only root may give a file away, and some file systems have neither owners nor modes. */
function inherit(descriptor: number, { uid, gid, mode }: Stats): void {
  const { fchmodSync, fchownSync } = fileSystem();
  for (const change of [
    () => fchownSync(descriptor, -1, gid),
    () => fchownSync(descriptor, uid, -1),
    () => fchmodSync(descriptor, mode & 0o7777),
  ]) {
    try {
      change();
    } catch (error) {
      if (!hasCode(error, 'EPERM', 'EACCES', 'EINVAL', 'ENOSYS', 'ENOTSUP')) throw error;
    }
  }
}

function replace(path: string, earlier: Stats | undefined, content: Content): void {
  const { accessSync, constants, fsyncSync, openSync, renameSync, rmSync } = fileSystem();
  // Renaming asks only the folder, and would replace a file that was made read-only.
  if (earlier) accessSync(path, constants.W_OK);
  const draft = paths().join(paths().dirname(path), `.tensorshift-${crypto.randomUUID()}.tmp`);
  const descriptor = openSync(draft, 'wx', earlier ? 0o600 : 0o666);
  try {
    closing(descriptor, () => {
      writeAll(descriptor, content);
      if (earlier) inherit(descriptor, earlier);
      fsyncSync(descriptor);
    });
    renameSync(draft, path);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}

/**
 * Writes all of the content, or throws and leaves the file as it was. A file keeps its mode, its owner and the
 * symbolic links to it. A device or a pipe, such as /dev/stdout, is written to and never replaced.
 */
export function writeWhole(path: string, content: Content): void {
  if (path === '' || path.endsWith('/') || path.endsWith(paths().sep)) throw new Error('it names no file');
  const destination = destinationOf(path);
  if (typeof destination === 'number') {
    writeAll(destination, content);
    return;
  }
  const earlier = fileSystem().statSync(destination, { throwIfNoEntry: false });
  if (earlier && !earlier.isFile()) writeThrough(destination, earlier, content);
  else replace(destination, earlier, content);
}
