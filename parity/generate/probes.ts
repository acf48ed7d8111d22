// A step's own result does not show the order of its memory, who shares that, or whether it is the same object.
// These further steps do.

import { findCall } from '../calls/index.js';
import { encode } from '../program/encoding.js';
import type { Step } from '../program/types.js';
import { memoryOf } from '../reference/kinds.js';
import { fromReal, magnitude } from '../reference/numbers.js';
import type { Builder } from './builder.js';

/** Changes the variable's elements, and so those of all that share its memory. */
function overwrite(builder: Builder, name: string): void {
  const variable = builder.machine.variables.get(name);
  if (variable === undefined || variable.kind === 'Scalar' || builder.machine.hasBrokenTensor) return;
  const { dtype } = variable;
  const values = memoryOf(variable)?.values ?? [];
  if (variable.kind === 'UniTensor') callOn(builder, name, 'set_at');
  else if (values.length > 0) {
    const value = encode(fromReal(magnitude(values[0]) === 1 ? 0 : 1, dtype));
    builder.add('fill', [{ dtype, value }], name, false);
  }
}

function callOn(builder: Builder, name: string, call: string): void {
  const variable = builder.machine.variables.get(name);
  const record = findCall(variable?.kind, call);
  if (record !== undefined && !builder.machine.hasBrokenTensor)
    builder.call(record, { otherDtype: variable?.dtype, invalid: false }, name);
}

/** Changes the variable's shape, which shows in the same object alone. A storage also shows its spare capacity. */
function rearrange(builder: Builder, name: string): void {
  const variable = builder.machine.variables.get(name);
  if (builder.machine.hasBrokenTensor) return;
  if (variable?.kind === 'Tensor') builder.add('reshape_', [[...variable.shape, 1]], name, false);
  if (variable?.kind === 'Storage') builder.add('resize', [variable.values.length + 1], name, false);
}

/** Below rank 3, `is_contiguous` tells the order of memory. */
function showMemory(builder: Builder, name: string): void {
  const variable = builder.machine.variables.get(name);
  if (variable?.kind === 'Tensor' && !variable.contiguous && variable.shape.length > 2)
    callOn(builder, name, 'storage');
}

/** Probes steps that have one target. One write to that shows every result that shares its memory. */
export function probe(builder: Builder, steps: readonly Step[]): void {
  const { draw, machine } = builder;
  const made = steps.flatMap(({ as }) => (as !== undefined && builder.variables.has(as) ? as : []));
  const target = steps[0].on;
  if (target === undefined || machine.variables.get(target)?.kind === 'UniTensor') {
    for (const name of made.length === 0 && target ? [target] : made) {
      overwrite(builder, name);
      if (target !== undefined && draw.chance(0.5)) callOn(builder, name, 'permute_');
    }
    return;
  }
  for (const name of made.length === 0 ? [target] : made) if (draw.chance(0.5)) showMemory(builder, name);
  if (builder.partners.length > 0) overwrite(builder, draw.pick(builder.partners));
  overwrite(builder, target);
  if (made.length > 0 || machine.variables.get(target)?.kind === 'Storage') rearrange(builder, target);
}

/** Each step costs much here, so there is one at most, after calls that could have shared memory or copied it. */
export function probeLarge(builder: Builder, steps: readonly Step[]): void {
  const suspect = builder.plan.find(
    ({ step, record: { on, makes, forms, rounding } }) =>
      steps.includes(step) && on !== undefined && makes !== undefined && !forms && rounding !== 'always',
  );
  if (suspect?.step.on !== undefined && suspect.record.large?.values === undefined)
    overwrite(builder, suspect.step.on);
}
