import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function findRoot(folder: string): string {
  if (existsSync(join(folder, 'package.json'))) return folder;
  if (dirname(folder) === folder) throw new Error('tensorshift cannot find its own package.json.');
  return findRoot(dirname(folder));
}

/** The same folder whether this file runs from the source or from dist/. */
export const packageRoot: string = findRoot(dirname(fileURLToPath(import.meta.url)));
