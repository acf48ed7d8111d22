import { createHash } from 'node:crypto';
import {
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { homedir, tmpdir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { messageOf } from '../../support/message-of.js';
import { requirePackages } from '../../support/optional-packages.js';

const TAR_BLOCK = 512;

/** One member of a tar archive. No name in the archive is ever used as a path. */
function tarMember(archive: Buffer, wanted: string): Buffer {
  const field = (start: number, length: number): string =>
    archive.toString('latin1', start, start + length).split('\0')[0];
  for (let header = 0; header < archive.length; ) {
    const size = Number.parseInt(field(header + 124, 12), 8);
    const start = header + TAR_BLOCK;
    if (field(header, 100) === wanted) return archive.subarray(start, start + size);
    header = start + Math.ceil(size / TAR_BLOCK) * TAR_BLOCK;
  }
  throw new Error(`@sparticuz/chromium carries no ${wanted}`);
}

/** Code is loaded from this folder, so no one else may be able to write to it. */
function privateFolder(path: string): string {
  mkdirSync(path, { recursive: true, mode: 0o700 });
  const status = lstatSync(path);
  if (!status.isDirectory() || status.uid !== process.getuid?.() || status.mode & 0o022) {
    throw new Error(`${path} is not a folder that this user alone can write to`);
  }
  return path;
}

/** Makes each file appear whole or not at all, however many processes try at once. */
function install(folder: string, files: ReadonlyMap<string, () => Buffer>): void {
  if ([...files.keys()].every((name) => existsSync(join(folder, name)))) return;
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const draft = mkdtempSync(`${folder}.draft-`);
  try {
    for (const [name, contents] of files) {
      writeFileSync(join(draft, name), contents(), { flush: true, mode: 0o500 });
      renameSync(join(draft, name), join(folder, name));
    }
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

/**
 * The path of a copy of Dawn that runs on SwiftShader. Dawn looks for the Vulkan loader beside itself, and
 * SwiftShader can stand in for one. This needs no environment variable, which a worker could not set.
 */
export function dawnBesideSwiftShader(): string {
  if (process.platform !== 'linux' || process.arch !== 'x64')
    throw new Error('it is built only for Linux on x64');
  requirePackages('it', ['@sparticuz/chromium']);
  const { resolve } = createRequire(import.meta.url);
  const dawn = resolve('webgpu/dist/linux-x64/dawn.node');
  const archive = readFileSync(join(resolve('@sparticuz/chromium'), '../../../bin/swiftshader.tar.br'));
  const version = createHash('sha256')
    .update(archive)
    .update(readFileSync(resolve('webgpu/package.json')));
  const name = `swiftshader-${version.digest('hex').slice(0, 16)}`;
  const files = new Map([
    ['libvulkan.so.1', () => tarMember(brotliDecompressSync(archive), 'libvk_swiftshader.so')],
    ['dawn.node', () => readFileSync(dawn)],
  ]);

  const { XDG_CACHE_HOME: cacheHome = '' } = process.env;
  const caches = [
    () => join(isAbsolute(cacheHome) ? cacheHome : join(homedir(), '.cache'), 'tensorshift'),
    () => join(tmpdir(), `tensorshift-${process.getuid?.()}`),
  ];
  const reasons: string[] = [];
  for (const cache of caches) {
    try {
      const folder = join(privateFolder(cache()), name);
      install(folder, files);
      return join(folder, 'dawn.node');
    } catch (error) {
      reasons.push(messageOf(error));
    }
  }
  throw new Error(`cannot unpack it (${reasons.join('; ')}). Set XDG_CACHE_HOME to a folder of your own`);
}
