import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../support/package-root.js';

/** A new folder inside the package, so that code in it can import the package by name. */
export function scratchFolder(prefix: string): string {
  const parent = join(packageRoot, '.tensorshift');
  mkdirSync(parent, { recursive: true });
  return mkdtempSync(join(parent, prefix));
}

/** Writes the files, compiles each to JavaScript beside it with the project's strictness, and returns tsc's errors. */
export function compile(folder: string, files: Record<string, string>): string {
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const config = {
    extends: join(packageRoot, 'tsconfig.json'),
    compilerOptions: {
      rootDir: '.',
      outDir: '.',
      declaration: false,
      incremental: false,
      tsBuildInfoFile: null,
    },
    include: [],
    files: Object.keys(files),
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));
  const tsc = join(packageRoot, 'node_modules', '.bin', 'tsc');
  const { status, stdout, stderr, error } = spawnSync(tsc, ['--pretty', 'false'], {
    cwd: folder,
    encoding: 'utf8',
  });
  return status === 0 ? '' : `${error ?? ''}${stdout}${stderr}` || `tsc ended with status ${status}`;
}
