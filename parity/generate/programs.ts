import { findCall } from '../calls/index.js';
import type { CallRecord } from '../calls/record.js';
import type { Step } from '../program/types.js';
import { refusals } from '../reference/outcomes.js';
import type { ModelVariable } from '../reference/variables.js';
import { Builder } from './builder.js';
import type { Draw } from './draw.js';
import type { Cell } from './sweep.js';

const mostVariables = 7;
const largestTarget = 64;

/** A step's own result does not show the order of its memory, who shares that, or whether it is the same object. */
function probe(builder: Builder, step: Step, all: boolean): void {
  const name = step.as ?? step.on;
  const variable = name === undefined ? undefined : builder.machine.variables.get(name);
  if (variable === undefined || variable.kind === 'Scalar') return;
  const probes = variable.kind === 'Tensor' ? ['storage', 'set_at', 'permute_'] : ['set_at'];
  for (const call of all ? probes : [builder.draw.pick(probes)]) {
    const record = findCall(variable.kind, call);
    if (record === undefined || builder.machine.hasBrokenTensor) continue;
    builder.call(record, { otherDtype: variable.dtype, invalid: false }, name);
  }
}

/** The cell's call, with tamer values each time that it comes out open or dividing by zero. */
export function cellProgram(draw: Draw, cell: Cell): Step[] {
  const { record } = cell;
  let builder = new Builder(draw);
  for (const edginess of [draw.pick([0, 0.3, 0.6, 0.9]), 0.2, 0, 0, 0, 0]) {
    draw.edginess = edginess;
    builder = new Builder(draw);
    const step = builder.call(record, cell);
    if (step === undefined || builder.lastRefusal === refusals.divisionByZero) continue;
    if (builder.lastRefusal === undefined && (record.makes || record.writes))
      probe(builder, step, record.forms === undefined);
    break;
  }
  return builder.steps;
}

/** A sequence of calls over several live variables, many of which share memory. */
export function randomProgram(draw: Draw, records: readonly CallRecord[]): Step[] {
  const builder = new Builder(draw);
  draw.edginess = draw.pick([0, 0, 0.1, 0.3, 0.6]);
  const length = draw.integer(3, 18);
  for (
    let tries = 0;
    tries < 60 && builder.steps.length < length && !builder.machine.hasBrokenTensor;
    tries++
  ) {
    const record = draw.pick(records);
    const suits = (variable: ModelVariable): boolean =>
      variable.kind === record.on && variable.values.length <= largestTarget;
    const targets = builder.live(suits);
    const { size } = builder.machine.variables;
    const reuses = targets.length > 0 && draw.chance(record.targetShape ? 0.5 : 0.92);
    // Most steps should work on what is there, or aliasing would seldom matter.
    if (!reuses && size > 0 && !draw.chance(0.25)) continue;
    if (size >= mostVariables && (!reuses || record.makes)) continue;
    builder.call(record, {}, reuses ? draw.pick(targets) : undefined);
  }
  return builder.steps;
}
