// A whole run takes long, so each finding is kept for as long as the build and the settings are the same.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { matrixRoutines } from '../../../dist/lapack/index.js';
import { packageRoot } from '../../../dist/support/package-root.js';
import { mutatedFiles, sourceOf } from './population.mjs';
import { copied } from './survey.mjs';

function digestOfBuild() {
  const hash = createHash('sha256').update(`${process.version} ${matrixRoutines().name}`);
  for (const file of mutatedFiles()) hash.update(sourceOf(file));
  for (const folder of [...copied.map((name) => `dist/${name}`), 'test/faults/mutants'])
    for (const file of readdirSync(join(packageRoot, folder), { recursive: true }).sort())
      if (/\.m?js$/.test(file) && file !== 'equivalent.mjs')
        hash.update(readFileSync(join(packageRoot, folder, file)));
  return hash.digest('hex').slice(0, 16);
}

export class Memory {
  /** Drops what was kept of other builds. */
  constructor(settings) {
    const [root, build] = [join(packageRoot, '.tensorshift', 'mutants'), digestOfBuild()];
    this.folder = join(root, build, settings);
    mkdirSync(this.folder, { recursive: true });
    for (const other of readdirSync(root))
      if (other !== build) rmSync(join(root, other), { recursive: true });
  }

  path(name) {
    return join(this.folder, name);
  }

  async recall(name, find) {
    const file = this.path(`${name}.json`);
    if (!existsSync(file)) writeFileSync(file, JSON.stringify(await find()));
    return JSON.parse(readFileSync(file, 'utf8'));
  }
}
