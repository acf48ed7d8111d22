import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { packageRoot } from '../../dist/support/package-root.js';

/** The designs and all that they load. */
export const designFolders = ['api', 'gpu', 'lapack', 'legacy', 'modern', 'profiler', 'support'];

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

/** Runs `work` in a temporary folder that stands for the package, and has its node_modules. */
export async function inPackageFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), 'tensorshift-fault-'));
  try {
    cpSync(join(packageRoot, 'package.json'), join(folder, 'package.json'));
    symlinkSync(join(packageRoot, 'node_modules'), join(folder, 'node_modules'), 'junction');
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Runs `work` on a copy of these folders of the build, in which `sources` are compiled in place of their files. */
export function inFaultyCopy(sources, copied, work) {
  return inPackageFolder((folder) => {
    mkdirSync(join(folder, 'dist'));
    for (const name of copied) {
      const filter = (path) => !path.endsWith('.d.ts');
      cpSync(join(packageRoot, 'dist', name), join(folder, 'dist', name), { recursive: true, filter });
    }
    for (const [file, source] of sources) {
      const { code } = transformSync(source, { loader: 'ts', target: 'es2023', sourcefile: file });
      writeFileSync(join(folder, 'dist', file.replace(/\.ts$/, '.js')), code);
    }
    return work(folder);
  });
}
