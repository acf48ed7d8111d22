import { createHash } from 'node:crypto';
import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  readdirSync,
  rmSync,
  statSync,
  utimesSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { scratchFolder } from '../../support/scratch.js';
import { writeWhole } from '../../support/write-whole.js';

const keptMilliseconds = 7 * 24 * 3600 * 1000;
let folder: string | undefined;

/** The package's own folder may be read-only, and so may the user's home. */
function openCache(): string {
  try {
    const cache = resolve(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'tensorshift', 'builds');
    mkdirSync(cache, { recursive: true });
    accessSync(cache, constants.W_OK);
    for (const name of readdirSync(cache)) {
      const used = statSync(join(cache, name), { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
      if (Date.now() - used > keptMilliseconds) rmSync(join(cache, name), { force: true });
    }
    return cache;
  } catch {
    return scratchFolder();
  }
}

/** The path of a module that is made once for each `key`, and dropped after a week without use. */
export async function cachedModule(key: unknown, make: () => Promise<string>): Promise<string> {
  folder ??= openCache();
  const path = join(
    folder,
    `${createHash('sha256').update(JSON.stringify(key)).digest('hex').slice(0, 32)}.mjs`,
  );
  if (existsSync(path)) utimesSync(path, new Date(), new Date());
  else writeWhole(path, await make());
  return path;
}
