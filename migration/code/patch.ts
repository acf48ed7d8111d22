import { applyPatch, formatPatch, parsePatch, type StructuredPatch, structuredPatch } from 'diff';
import type { Tree } from '../sources.js';
import { changedPaths, ownFolder } from './tree.js';

const nowhere = '/dev/null';

function pathOf(name: string | undefined): string {
  const path = name?.replace(/^[ab]\//, '') ?? '';
  if (path.startsWith(`${ownFolder}/`) && !path.split(/[/\\]/).includes('..')) return path;
  throw new Error(`it names ${JSON.stringify(path)}, which is outside ${ownFolder}/`);
}

/** Applies a unified diff, in git's dialect or the plain one. */
export function patched(tree: Tree, patch: string): Tree {
  const result = new Map(tree);
  const written: [string, string][] = [];
  for (const file of parsePatch(patch)) {
    if (file.oldFileName === undefined && file.hunks.length === 0) continue;
    const from = file.isCreate || file.oldFileName === nowhere ? undefined : pathOf(file.oldFileName);
    const to = file.isDelete || file.newFileName === nowhere ? undefined : pathOf(file.newFileName);
    const before = from === undefined ? '' : tree.get(from);
    const after = before === undefined ? false : applyPatch(before, file);
    if (after === false || (to === undefined && after !== ''))
      throw new Error(`it does not fit ${from ?? to}`);
    if (from !== undefined && !file.isCopy) result.delete(from);
    if (to !== undefined) written.push([to, after]);
  }
  for (const [path, text] of written) {
    if (result.has(path)) throw new Error(`it creates ${path}, which exists`);
    result.set(path, text);
  }
  return result;
}

/** A diff that `patched` and `git apply` both accept. */
export function patchBetween(before: Tree, after: Tree): string {
  const files = changedPaths(before, after).map((path): StructuredPatch => {
    const [from, to] = [before.get(path), after.get(path)];
    const names = [from === undefined ? nowhere : `a/${path}`, to === undefined ? nowhere : `b/${path}`];
    const file = structuredPatch(names[0], names[1], from ?? '', to ?? '', undefined, undefined, {
      context: 3,
    });
    return { ...file, isGit: true, isCreate: from === undefined, isDelete: to === undefined };
  });
  return files.map((file) => formatPatch(file)).join('');
}
