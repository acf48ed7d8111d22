import { isUtf8 } from 'node:buffer';
import { mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { UsageError } from '../../support/usage-error.js';
import { writeWhole } from '../../support/write-whole.js';
import type { Tree } from '../sources.js';

/** The one folder that a step or a working copy owns. */
export const ownFolder = 'legacy';
export const entryPoint = `${ownFolder}/index.ts`;

/** With Unix line endings, whichever the file has. */
export function readSource(path: string): string {
  const bytes = readFileSync(path);
  if (!isUtf8(bytes)) throw new UsageError(`${path} is not UTF-8 text. Save it as UTF-8.`);
  return bytes.toString().replaceAll('\r\n', '\n');
}

/** The sources in `root`/legacy. Hidden files, such as an editor's locks, are left out. */
export function readTree(root: string): Tree {
  const tree = new Map<string, string>();
  function visit(folder: string): void {
    for (const name of readdirSync(join(root, folder)).sort()) {
      if (name.startsWith('.') || name === 'node_modules') continue;
      const path = `${folder}/${name}`;
      const stats = statSync(join(root, path), { throwIfNoEntry: false });
      if (stats?.isDirectory()) visit(path);
      else if (stats?.isFile() && /\.(ts|md)$/.test(name)) tree.set(path, readSource(join(root, path)));
    }
  }
  visit(ownFolder);
  return tree;
}

export function writeTree(root: string, tree: Tree): void {
  for (const [path, text] of tree) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeWhole(join(root, path), text);
  }
}

export const pathsIn = (...trees: Tree[]): string[] =>
  [...new Set(trees.flatMap((tree) => [...tree.keys()]))].sort();

/** A tree as JSON holds it. */
export const treeSchema = z.array(z.tuple([z.string(), z.string()]));

export const changedPaths = (before: Tree, after: Tree): string[] =>
  pathsIn(before, after).filter((path) => before.get(path) !== after.get(path));

export const sameTree = (first: Tree, second: Tree): boolean => changedPaths(first, second).length === 0;
