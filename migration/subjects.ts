import type { Subject } from '../parity/subjects/subject.js';
import { messageOf } from '../support/message-of.js';
import { UsageError } from '../support/usage-error.js';
import { finalStep, resolvedBy } from './checklist.js';
import { bundle } from './code/bundle.js';
import { WorkingCopy } from './copy/working-copy.js';
import { referenceTree } from './series.js';

export interface Build {
  /** Of a module that exports the design. */
  readonly path: string;
  readonly resolves?: Subject['resolves'];
}

export const resolvesAt = (step: number): Subject['resolves'] =>
  step === finalStep ? 'all' : resolvedBy(step);

export const buildStep = async (step: number): Promise<Build> => ({
  path: await bundle(referenceTree(step)),
  resolves: resolvesAt(step),
});

/** A working copy answers for the ledger entries of the last step that it passed. */
export async function buildWorkingCopy(folder: string): Promise<Build> {
  const copy = WorkingCopy.open(folder);
  const path = await bundle(copy.read()).catch((error: unknown) => {
    throw new UsageError(`${folder} cannot be built: ${messageOf(error)}`);
  });
  return { path, resolves: resolvesAt(copy.step) };
}
