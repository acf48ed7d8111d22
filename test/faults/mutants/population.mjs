import { createHash } from 'node:crypto';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runCompiler } from '../../../dist/migration/code/compile.js';
import { packageRoot } from '../../../dist/support/package-root.js';
import { designFolders, inPackageFolder } from '../faulty-copy.mjs';
import { changed, changesIn } from './tokens.mjs';

/**
 * @typedef {object} Place
 * @property {number} index In the population.
 * @property {string} file
 * @property {string} name As in `modern/simd/sum.ts:70:13`.
 * @property {string} line The line as the mutant has it, trimmed.
 *
 * @typedef {import('./tokens.mjs').Change & Place} Mutant
 */

export const sourceOf = (file) => readFileSync(join(packageRoot, file), 'utf8');

/** Modern and its way into the BLAS, without WebGPU and the file that only words errors. */
export function mutatedFiles() {
  const inModern = readdirSync(join(packageRoot, 'modern'), { recursive: true })
    .map((path) => `modern/${path.replaceAll('\\', '/')}`)
    .filter((file) => file.endsWith('.ts') && !/^modern\/(webgpu\/|core\/show\.ts)/.test(file));
  return [...inModern, 'lapack/system/product.ts'].sort();
}

/** @returns {Mutant[]} */
export function population() {
  const mutants = mutatedFiles().flatMap((file) => {
    const source = sourceOf(file);
    return changesIn(file, source).map((change) => {
      const before = source.slice(0, change.at).split('\n');
      const line = changed(source, change).split('\n')[before.length - 1].trim();
      return { ...change, file, line, name: `${file}:${before.length}:${before.at(-1).length + 1}` };
    });
  });
  return mutants.map((mutant, index) => ({ ...mutant, index }));
}

/** Ordered by a hash of the seed and the mutant's text, so that an edit elsewhere leaves its rank as it was. */
export function shuffled(mutants, seed) {
  const seen = new Map();
  const ranked = mutants.map((mutant) => {
    const text = `${mutant.file} ${mutant.line}`;
    seen.set(text, (seen.get(text) ?? 0) + 1);
    return {
      mutant,
      rank: createHash('sha256')
        .update(`${seed} ${text} ${seen.get(text)}`)
        .digest('hex'),
    };
  });
  return ranked.sort((a, b) => (a.rank < b.rank ? -1 : 1)).map(({ mutant }) => mutant);
}

/** The first `count` of the candidates that the compiler accepts, and those before them that it does not. */
export function firstThatCompile(candidates, count) {
  return inPackageFolder(async (folder) => {
    for (const name of designFolders)
      cpSync(join(packageRoot, name), join(folder, name), { recursive: true });
    const compilerOptions = { noEmit: true, incremental: false, declaration: false };
    const project = { extends: join(packageRoot, 'tsconfig.json'), compilerOptions, include: ['modern'] };
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(project));
    const errors = () => runCompiler(folder, ['--singleThreaded', '--rootDir', '.']);
    const unmutated = await errors();
    if (unmutated !== '') throw new Error(`Modern does not compile as it is:\n${unmutated}`);
    const [drawn, rejected] = [[], []];
    for (const mutant of candidates) {
      if (drawn.length === count) break;
      const source = sourceOf(mutant.file);
      writeFileSync(join(folder, mutant.file), changed(source, mutant));
      ((await errors()) === '' ? drawn : rejected).push(mutant);
      writeFileSync(join(folder, mutant.file), source);
    }
    return { drawn, rejected };
  });
}
