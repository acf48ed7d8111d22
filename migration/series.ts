import { join } from 'node:path';
import { messageOf } from '../support/message-of.js';
import { packageRoot } from '../support/package-root.js';
import { UsageError } from '../support/usage-error.js';
import { patched } from './code/patch.js';
import { readSource, readTree } from './code/tree.js';
import type { Tree } from './sources.js';
import { steps } from './steps/index.js';

/** Patch files over `root`/legacy, applied when first asked for. */
export class Series {
  private readonly trees: Tree[] = [];

  constructor(
    readonly root: string,
    /** Relative to `root`, in order. */
    readonly patchFiles: readonly string[],
    /** The folder whose legacy/ the first patch applies to. */
    private readonly base: string = root,
  ) {}

  patch(step: number): string {
    return readSource(join(this.root, this.patchFiles[step - 1]));
  }

  /** The code after a step. Step 0 is legacy. */
  tree(step: number): Tree {
    if (!(step >= 0 && step <= this.patchFiles.length))
      throw new UsageError(`There is no step ${step}. The last is ${this.patchFiles.length}.`);
    this.trees[step] ??= step === 0 ? readTree(this.base) : this.apply(step, this.tree(step - 1));
    return this.trees[step];
  }

  private apply(step: number, before: Tree): Tree {
    try {
      return patched(before, this.patch(step));
    } catch (error) {
      throw new UsageError(
        `${this.patchFiles[step - 1]} cannot be applied: ${messageOf(error)}. If legacy/ was edited in place, ` +
          'see "Changing legacy or a step" in docs/contributing.md.',
      );
    }
  }
}

export const referenceSeries: Series = new Series(
  packageRoot,
  steps.map(({ patch }) => `migration/steps/${patch}`),
);

export const referenceTree = (step: number): Tree => referenceSeries.tree(step);
