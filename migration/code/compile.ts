import { dirname, join } from 'node:path';
import { runNode } from '../../support/processes.js';
import { scratchFolder } from '../../support/scratch.js';
import type { Tree } from '../sources.js';
import { requireFromPackage } from './bundle.js';
import { compilerOptions, writeProject } from './project.js';
import { writeTree } from './tree.js';

export interface Diagnostic {
  readonly file: string;
  readonly line: number;
  /** As in `TS2341`. */
  readonly code: string;
  readonly message: string;
}

/** Lays the tree out with our compiler options, so that a working copy's own tsconfig.json cannot weaken a gate. */
export function projectOf(tree: Tree): string {
  const root = scratchFolder();
  writeTree(root, tree);
  const files = [...tree.keys()].filter((path) => path.endsWith('.ts'));
  writeProject(root, { compilerOptions, files });
  return root;
}

export async function runCompiler(root: string, flags: readonly string[] = []): Promise<string> {
  const tsc = join(dirname(requireFromPackage.resolve('typescript/package.json')), 'bin', 'tsc');
  const { succeeded, how, output } = await runNode([tsc, '--pretty', 'false', ...flags], { cwd: root });
  if (succeeded || /^\S.*\(\d+,\d+\): error /m.test(output)) return output.replaceAll('\r\n', '\n');
  throw new Error(`The TypeScript compiler ${how}: ${output}`);
}

export async function compile(tree: Tree): Promise<Diagnostic[]> {
  const output = await runCompiler(projectOf(tree));
  return [...output.matchAll(/^(\S.*?)\((\d+),\d+\): error (TS\d+): (.*(?:\n .*)*)/gm)].map(
    ([, file, line, code, message]) => ({ file, line: Number(line), code, message }),
  );
}
