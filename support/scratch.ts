import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

let parent: string | undefined;

/** A new, empty folder that lasts as long as this process. */
export function scratchFolder(): string {
  if (parent === undefined) {
    const made = realpathSync(mkdtempSync(join(tmpdir(), 'tensorshift-')));
    process.once('exit', () => rmSync(made, { recursive: true, force: true }));
    parent = made;
  }
  return mkdtempSync(join(parent, 'work-'));
}
