import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

/** A module of a faulty copy. The path is from dist/. */
export const importFrom = (folder, path) => import(pathToFileURL(join(folder, 'dist', path)).href);
