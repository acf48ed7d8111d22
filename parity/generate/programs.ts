import { live } from '../calls/operands.js';
import type { CallRecord } from '../calls/record.js';
import type { PlannedStep } from '../ledger/plan.js';
import type { ModelVariable } from '../reference/kinds.js';
import { Builder } from './builder.js';
import type { Draw } from './draw.js';

const mostVariables = 7;
const largestTarget = 64;

/** A sequence of calls over several live variables, many of which share memory. */
export function randomProgram(draw: Draw, records: readonly CallRecord[]): readonly PlannedStep[] {
  const builder = new Builder(draw);
  draw.palette = { edginess: draw.pick([0, 0, 0.1, 0.3, 0.6]) };
  const length = draw.integer(3, 18);
  for (
    let tries = 0;
    tries < 60 && records.length > 0 && builder.plan.length < length && !builder.machine.hasBrokenTensor;
    tries++
  ) {
    const record = draw.pick(records);
    const suits = (variable: ModelVariable): boolean =>
      variable.kind === record.on && variable.values.length <= largestTarget;
    const targets = live(builder, suits);
    const { size } = builder.machine.variables;
    const reuses = targets.length > 0 && draw.chance(record.targetShape || record.newTarget ? 0.5 : 0.92);
    // Most steps should work on what is there, or aliasing would seldom matter.
    if (!reuses && size > 0 && !draw.chance(0.25)) continue;
    if (size >= mostVariables && (!reuses || record.makes)) continue;
    builder.call(record, {}, reuses ? draw.pick(targets) : undefined);
  }
  return builder.plan;
}
