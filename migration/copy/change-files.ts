import { existsSync, mkdirSync, readdirSync, readFileSync, rmdirSync, rmSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { z } from 'zod';
import { messageOf } from '../../support/message-of.js';
import { UsageError } from '../../support/usage-error.js';
import { writeWhole } from '../../support/write-whole.js';
import { toolFolder } from '../code/project.js';
import { changedPaths } from '../code/tree.js';
import type { Tree } from '../sources.js';
import { readJson } from './read-json.js';

const inside = z.string().refine((path) => !isAbsolute(path) && !path.split(/[/\\]/).includes('..'));
const journalSchema = z.array(
  z.object({ path: inside, before: z.string().optional(), after: z.string().optional() }),
);
const journalIn = (root: string): string => join(root, toolFolder, 'journal.json');

const textAt = (path: string): string | undefined =>
  existsSync(path) ? readFileSync(path, 'utf8') : undefined;

function put(path: string, text: string | undefined): void {
  if (text === undefined) {
    rmSync(path);
    if (readdirSync(dirname(path)).length === 0) rmdirSync(dirname(path));
  } else {
    mkdirSync(dirname(path), { recursive: true });
    writeWhole(path, text);
  }
}

/** Takes back a change that was cut short. A file that has been edited since is left as it is. */
export function undoUnfinishedChange(root: string): void {
  if (!existsSync(journalIn(root))) return;
  for (const { path, before, after } of readJson(journalIn(root), journalSchema)) {
    if (textAt(join(root, path)) === after) put(join(root, path), before);
  }
  rmSync(journalIn(root));
}

/** Changes the files from `before` to `after`: all of them or none. Each keeps its line endings. */
export function changeFiles(root: string, before: Tree, after: Tree): void {
  try {
    const journal = changedPaths(before, after).map((path) => {
      const [found, text] = [textAt(join(root, path)), after.get(path)];
      if (found?.replaceAll('\r\n', '\n') !== before.get(path))
        throw new Error(`${path} was edited meanwhile`);
      return { path, before: found, after: found?.includes('\r\n') ? text?.replaceAll('\n', '\r\n') : text };
    });
    put(journalIn(root), JSON.stringify(journal));
    for (const { path, after } of journal) put(join(root, path), after);
    rmSync(journalIn(root));
  } catch (error) {
    undoUnfinishedChange(root);
    throw new UsageError(`Nothing in ${root} was changed: ${messageOf(error)}.`);
  }
}
