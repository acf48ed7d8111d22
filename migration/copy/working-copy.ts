import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { z } from 'zod';
import { commandLine } from '../../parity/text/words.js';
import { messageOf } from '../../support/message-of.js';
import { packageRoot } from '../../support/package-root.js';
import { UsageError } from '../../support/usage-error.js';
import { writeWhole } from '../../support/write-whole.js';
import { finalStep } from '../checklist.js';
import { jsonText, linkPackage, toolFolder, writeProject } from '../code/project.js';
import { ownFolder, readTree, treeSchema, writeTree } from '../code/tree.js';
import { referenceTree } from '../series.js';
import type { Tree } from '../sources.js';
import { undoUnfinishedChange } from './change-files.js';
import { readJson } from './read-json.js';

const markerName = 'tensorshift.json';
/** Every later release must go on reading this format. */
const format = 1;
const markerSchema = z.looseObject({ workingCopy: z.literal(format), step: z.int().min(0).max(finalStep) });

const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

/** Runs `work`, and reports a failure of the file system as something that the user can mend. */
function onDisk<T>(failure: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof UsageError ? error : new UsageError(`${failure}: ${messageOf(error)}`);
  }
}

/** A user's own copy of legacy/, anywhere on disk. */
export class WorkingCopy {
  private constructor(
    readonly folder: string,
    private marker: z.infer<typeof markerSchema>,
  ) {}

  /** Makes a copy of the reference solution at `step`, in a new or empty folder. */
  static start(folder: string, step: number): WorkingCopy {
    const tree = referenceTree(step);
    return onDisk(`${JSON.stringify(folder)} cannot be made`, () => {
      if (existsSync(folder) && (!isFolder(folder) || readdirSync(folder).some((name) => name !== '.git')))
        throw new UsageError(`${folder} exists and is not an empty folder. Nothing in it was changed.`);
      if ((resolve(folder) + sep).startsWith(join(packageRoot, ownFolder, sep)))
        throw new UsageError(`${folder} is inside the legacy design itself. Choose another folder.`);
      mkdirSync(folder, { recursive: true });
      writeTree(folder, tree);
      writeProject(folder);
      writeWhole(join(folder, '.gitignore'), `${toolFolder}\n`);
      const copy = new WorkingCopy(folder, { workingCopy: format, step });
      copy.recordStep(step, tree);
      return copy;
    });
  }

  static open(folder: string): WorkingCopy {
    const path = join(folder, markerName);
    if (!existsSync(path)) {
      const cause = isFolder(folder) ? `it has no ${markerName}` : 'there is no such folder';
      throw new UsageError(
        `${folder} is not a working copy: ${cause}. Make one with: ${commandLine('migrate', ['start', 'DIR'])}`,
      );
    }
    if (readJson(path, z.object({ workingCopy: z.number() })).workingCopy > format)
      throw new UsageError(`${folder} was made by a later release of tensorshift. Upgrade to open it.`);
    const copy = new WorkingCopy(folder, readJson(path, markerSchema));
    onDisk(`${folder} cannot be opened`, () => undoUnfinishedChange(folder));
    try {
      linkPackage(folder);
    } catch {
      // Only an editor needs the links, and a read-only copy can still be run.
    }
    return copy;
  }

  /** The last step whose gates it passed. */
  get step(): number {
    return this.marker.step;
  }

  read(): Tree {
    return onDisk(`${this.folder} cannot be read`, () => readTree(this.folder));
  }

  /** The code as it was when it passed a step, or our solution if that is not known. */
  treeAt(step: number): Tree {
    const path = this.snapshot(step);
    return existsSync(path) ? new Map(readJson(path, treeSchema)) : referenceTree(step);
  }

  recordStep(step: number, tree: Tree): void {
    onDisk(`${this.folder} cannot be written`, () => {
      mkdirSync(join(this.folder, toolFolder), { recursive: true });
      writeWhole(this.snapshot(step), JSON.stringify([...tree]));
      for (let later = step + 1; later <= finalStep; later++) rmSync(this.snapshot(later), { force: true });
      this.marker = { ...this.marker, step };
      writeWhole(join(this.folder, markerName), jsonText(this.marker));
    });
  }

  private snapshot(step: number): string {
    return join(this.folder, toolFolder, `passed-${step}.json`);
  }
}
