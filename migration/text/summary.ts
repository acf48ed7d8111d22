import { posix } from 'node:path';
import { diffLines } from 'diff';
import { counted, figure } from '../../parity/text/words.js';
import { importsFromPackage } from '../analysis/imports.js';
import { changedPaths } from '../code/tree.js';
import { referenceTree } from '../series.js';
import type { Tree } from '../sources.js';
import { steps } from '../steps/index.js';
import { indented } from './obstacles.js';

const signed = (added: number, removed: number): string =>
  [added > 0 && `+${figure(added)}`, removed > 0 && `-${figure(removed)}`].filter(Boolean).join(' ');

function fileLines(before: Tree, after: Tree): string[] {
  const files = changedPaths(before, after).map((path) => {
    const changes = diffLines(before.get(path) ?? '', after.get(path) ?? '');
    const lines = (kind: 'added' | 'removed'): number =>
      changes.reduce((sum, change) => sum + (change[kind] ? change.count : 0), 0);
    const fate = before.has(path) ? (after.has(path) ? 'changed' : 'deleted') : 'new';
    return { path, fate, added: lines('added'), removed: lines('removed') };
  });
  const total = (kind: 'added' | 'removed'): number => files.reduce((sum, file) => sum + file[kind], 0);
  const width = Math.max(...files.map(({ path }) => path.length));
  return [
    `${counted(files.length, 'file')}, ${signed(total('added'), total('removed'))} lines:`,
    ...indented(
      files.map(
        ({ path, fate, added, removed }) =>
          `${fate.padEnd(7)}  ${path.padEnd(width)}  ${signed(added, removed)}`,
      ),
    ),
  ];
}

function adoptionLines(step: number, before: Tree, after: Tree): string[] {
  const { replaces = [] } = steps[step - 1];
  const gone = changedPaths(before, after).filter((path) => !after.has(path));
  const named = new Set([...importsFromPackage(before), ...replaces.flatMap(({ adopted }) => adopted)]);
  const others = importsFromPackage(after).filter((path) => !named.has(path));
  const jobs = replaces.flatMap(({ job, deleted, adopted }) => [
    `${job}: ${adopted.join(', ')}`,
    `  in place of ${gone
      .filter((path) => deleted.test(path))
      .map((path) => posix.basename(path))
      .join(', ')}`,
  ]);
  return [
    ...(jobs.length > 0 ? ['', 'Adopted modules that replace the deleted code:', ...indented(jobs)] : []),
    ...(others.length > 0 ? ['', `${jobs.length > 0 ? 'Also' : 'Newly'} adopted:`, ...indented(others)] : []),
  ];
}

/** What goes before a step's patch. `git apply` passes over it, as over a commit's message. */
export function describeStep(step: number): string {
  const [before, after] = [referenceTree(step - 1), referenceTree(step)];
  return [
    `Step ${step}: ${steps[step - 1].title}`,
    '',
    ...fileLines(before, after),
    ...adoptionLines(step, before, after),
  ].join('\n');
}
