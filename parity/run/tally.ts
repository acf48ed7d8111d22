import type { PlannedStep } from '../ledger/plan.js';
import type { Fate } from './referee.js';
import { addTo, type Counts, type Coverage, type StepCounts } from './report.js';

/** Counts every step of every program exactly once. */
export class Tally {
  programs = 0;
  /** Compared, excused or held to the right answer. */
  checked = 0;
  /** What a subject said when both first refused a step. */
  firstRefusal: string | undefined;
  readonly steps: StepCounts = {
    compared: 0,
    refused: 0,
    excused: {},
    heldToRight: 0,
    differing: 0,
    skipped: {},
  };
  readonly largest = { elements: 0, rank: 0 };
  readonly coverage: Coverage = { dtypes: {}, layouts: {} };

  add(plan: readonly PlannedStep[], fates: readonly Fate[]): void {
    const { steps } = this;
    this.programs++;
    for (const [index, fate] of fates.entries()) {
      if (fate.is === 'skipped') addTo(steps.skipped, fate.why);
      else if (fate.is === 'differing') steps.differing++;
      else {
        this.checked++;
        if (fate.is === 'held') steps.heldToRight++;
        else this.cover(plan[index]);
      }
      if (fate.is === 'excused') addTo(steps.excused, fate.why);
      if (fate.is === 'compared' || fate.is === 'refused') steps.compared++;
      if (fate.is === 'refused') {
        steps.refused++;
        this.firstRefusal ??= fate.message;
      }
    }
  }

  private cover({ record, dtypes, layout, size }: PlannedStep): void {
    this.largest.elements = Math.max(this.largest.elements, size.elements);
    this.largest.rank = Math.max(this.largest.rank, size.rank);
    addTo(countsFor(this.coverage.dtypes, record.id), dtypes.join());
    if (layout !== '') addTo(countsFor(this.coverage.layouts, record.id), layout);
  }
}

export function countsFor(table: Record<string, Counts>, key: string): Counts {
  table[key] ??= {};
  return table[key];
}
