import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { packageRoot } from '../../dist/support/package-root.js';

/** The designs and all that they load. The harness is not among them, so no edit can reach it. */
const copied = ['api', 'gpu', 'lapack', 'legacy', 'modern', 'profiler', 'support'];

/** The edited files' source, by path. Throws if a site is gone or ambiguous. */
export function editedSources({ id, edits = [] }) {
  const sources = new Map();
  for (const { file, find, replace } of edits) {
    const parts = (sources.get(file) ?? readFileSync(join(packageRoot, file), 'utf8')).split(find);
    if (parts.length !== 2)
      throw new Error(`${id}: ${file} has ${JSON.stringify(find)} ${parts.length - 1} times, and not once.`);
    sources.set(file, parts.join(replace));
  }
  return sources;
}

/** Fills an empty folder with a copy of the build, in which the fault's files are compiled from edited source. */
export function writeFaultyCopy(fault, folder) {
  mkdirSync(join(folder, 'dist'));
  cpSync(join(packageRoot, 'package.json'), join(folder, 'package.json'));
  symlinkSync(join(packageRoot, 'node_modules'), join(folder, 'node_modules'), 'junction');
  for (const name of copied) {
    const filter = (path) => !path.endsWith('.d.ts');
    cpSync(join(packageRoot, 'dist', name), join(folder, 'dist', name), { recursive: true, filter });
  }
  for (const [file, source] of editedSources(fault)) {
    const { code } = transformSync(source, { loader: 'ts', target: 'es2023', sourcefile: file });
    writeFileSync(join(folder, 'dist', file.replace(/\.ts$/, '.js')), code);
  }
}
