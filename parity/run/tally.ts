import type { PlannedStep } from '../ledger/plan.js';
import type { Verdict } from './judge.js';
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
  readonly coverage: Coverage = { dtypes: {}, layouts: {} };

  add(
    plan: readonly PlannedStep[],
    { compared, refusals = [], excusedBy, heldToRight = 0, stopped, finding }: Verdict,
  ): void {
    const { steps, coverage } = this;
    const reached = compared + (excusedBy === undefined ? 0 : 1);
    const differing = finding === undefined || finding.difference.aspect === 'leak' ? 0 : 1;
    this.programs++;
    this.checked += reached + heldToRight;
    steps.compared += compared;
    steps.refused += refusals.length;
    this.firstRefusal ??= refusals.at(0)?.message;
    if (excusedBy !== undefined) addTo(steps.excused, excusedBy);
    steps.heldToRight += heldToRight;
    steps.differing += differing;
    addTo(steps.skipped, stopped ?? 'after a difference', plan.length - reached - heldToRight - differing);
    for (const { record, dtypes, layout } of plan.slice(0, reached)) {
      addTo(countsFor(coverage.dtypes, record.id), dtypes.join());
      if (layout !== '') addTo(countsFor(coverage.layouts, record.id), layout);
    }
  }
}

export function countsFor(table: Record<string, Counts>, key: string): Counts {
  table[key] ??= {};
  return table[key];
}
