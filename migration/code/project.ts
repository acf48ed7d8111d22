import { existsSync, mkdirSync, readlinkSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { packageRoot } from '../../support/package-root.js';
import { writeWhole } from '../../support/write-whole.js';
import { requireFromPackage, sharedFolders } from './bundle.js';
import { ownFolder } from './tree.js';

/** Where the tools keep their own files in a working copy. All of it can be made again. */
export const toolFolder = '.tensorshift';
const linksFolder = `${toolFolder}/package`;

// Not the package itself as a second root: a file deleted from the copy would be found in the package's legacy/.
export const compilerOptions = {
  target: 'es2023',
  module: 'nodenext',
  lib: ['es2023', 'esnext.disposable', 'dom'],
  types: ['node'],
  strict: true,
  noImplicitOverride: true,
  noImplicitReturns: true,
  verbatimModuleSyntax: true,
  skipLibCheck: true,
  noEmit: true,
  rootDirs: ['.', linksFolder],
  typeRoots: [`${linksFolder}/types`],
  paths: { 'write-file-atomic': [`./${linksFolder}/write-file-atomic.d.cts`] },
};

// Earlier working copies import this package. It ships no types, and an installed package has no development dependencies.
const atomicWriteTypes = `declare const writeFileAtomic: {
  (path: string, data: string | Uint8Array, options?: object): Promise<void>;
  sync(path: string, data: string | Uint8Array, options?: object): void;
};
export = writeFileAtomic;
`;

function link(path: string, target: string): void {
  if (!existsSync(target) || (existsSync(path) && resolve(readlinkSync(path)) === target)) return;
  mkdirSync(dirname(path), { recursive: true });
  rmSync(path, { force: true });
  symlinkSync(target, path, 'junction');
}

/** Points a project at this installation's declarations. */
export function linkPackage(root: string): void {
  const links = join(root, linksFolder);
  // A copy tool may have replaced the links with what they point to.
  if (existsSync(join(links, 'api')) && realpathSync(join(links, 'api')) === join(realpathSync(links), 'api'))
    rmSync(links, { recursive: true });
  for (const name of sharedFolders) link(join(links, name), join(packageRoot, 'dist', name));
  link(join(links, 'types', 'node'), dirname(requireFromPackage.resolve('@types/node/package.json')));
  writeWhole(join(links, 'write-file-atomic.d.cts'), atomicWriteTypes);
}

export const jsonText = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

/** Writes what the compiler and an editor need beside the sources. */
export function writeProject(root: string, config: object = { compilerOptions, include: [ownFolder] }): void {
  writeWhole(join(root, 'package.json'), jsonText({ private: true, type: 'module' }));
  writeWhole(join(root, 'tsconfig.json'), jsonText(config));
  linkPackage(root);
}
