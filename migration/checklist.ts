import { ledgerEntries } from '../parity/ledger/index.js';
import type { ChecklistItem } from './report.js';
import { steps } from './steps/index.js';

/** The step after which nothing of legacy is left. */
export const finalStep = 10;

/** The ids of the ledger entries on which a step must give the right answer. */
export function resolvedBy(step: number): string[] {
  if (step === finalStep) return ledgerEntries.map(({ id }) => id);
  return steps.slice(0, step).flatMap(({ resolves }) => resolves);
}

export function checklistItem(step: number): ChecklistItem {
  if (step === 0)
    return { step, title: 'The legacy design', why: 'The migration starts here.', resolves: [] };
  const { title, why } = steps[step - 1];
  const earlier = resolvedBy(step - 1);
  return { step, title, why, resolves: resolvedBy(step).filter((id) => !earlier.includes(id)) };
}

/** The ten steps. It builds and runs nothing. */
export const checklist = (): ChecklistItem[] => steps.map((_, index) => checklistItem(index + 1));
