import { probe } from '../../profiler/hooks.js';
import { checkShape } from '../core/checks.js';
import { Constant, toElement } from '../dtype/constant.js';
import type { BinaryName } from '../dtype/operations.js';
import { checkBroadcast } from '../iterator/broadcast.js';
import { editOnHost, hostView, nextLocator } from '../iterator/host-view.js';
import { assign, checkSameDevice, copy, copyLoop } from '../iterator/tensor-iterator.js';
import type { Strided } from '../iterator/walk.js';
import { type AxisPick, pickedShape } from '../tensor/accessors.js';
import { allocateResult } from '../tensor/allocate.js';
import { type Input, kernelsFor } from '../tensor/kernels.js';
import { keptMapper } from '../tensor/layout.js';
import type { TensorBase } from '../tensor/tensor-base.js';
import { binaryInPlace } from './elementwise.js';

const hasLists = (picks: readonly AxisPick[]): boolean => picks.some(({ list }) => list);

/** Lists have no stride, so the elements that they pick are copied in runs along the last axis, or singly. */
function copyPicked(
  direction: 'gather' | 'scatter',
  { dtype }: TensorBase,
  picks: readonly AxisPick[],
  whole: Strided,
  part: Strided,
): void {
  const counts = picks.map(({ count }) => count);
  const loop = copyLoop(dtype, dtype)(counts.reduce((size, count) => size * count));
  let kept = 0;
  const partStrides = picks.map(({ dropped }) => (dropped ? 0 : part.strides[kept++]));
  const last = picks.length - 1;
  const run = picks[last].list ? 1 : counts.splice(last, 1, 1)[0];
  const ordered = <T>(ofWhole: T, ofPart: T): T[] =>
    direction === 'gather' ? [ofPart, ofWhole] : [ofWhole, ofPart];
  const lanes = ordered(whole.lanes, part.lanes);
  const strides = ordered(whole.strides[last] * picks[last].step, partStrides[last]);
  const locator = counts.map(() => 0);
  do {
    let inWhole = whole.offset;
    let inPart = part.offset;
    for (let axis = 0; axis <= last; axis++) {
      const { list, start, step } = picks[axis];
      inWhole += whole.strides[axis] * (list ? list[locator[axis]] : start + step * locator[axis]);
      inPart += partStrides[axis] * locator[axis];
    }
    loop(lanes, ordered(inWhole, inPart), strides, run);
  } while (nextLocator(locator, counts));
}

/** A copy, whose axes keep their relative order in memory. */
export function gather(source: TensorBase, picks: readonly AxisPick[]): TensorBase {
  const mapper = keptMapper(source.layout.mapper.filter((_, axis) => !picks[axis].dropped));
  const out = allocateResult(source, source.dtype, pickedShape(picks), mapper);
  if (!kernelsFor(out, source)?.gather?.(out, source, picks)) {
    if (!hasLists(picks)) {
      assign(out, source.slice(picks));
      return out;
    }
    const whole = hostView(source, source.layout.shape);
    editOnHost(out, 'overwrite', (part) => copyPicked('gather', out, picks, whole, part));
  }
  probe.sink?.copy(out.layout.size * out.dtype.bytes, out.device);
  return out;
}

export function scatter(out: TensorBase, picks: readonly AxisPick[], source: Input): void {
  const shape = pickedShape(picks);
  checkShape(shape);
  let ready = source;
  if (source instanceof Constant) ready = new Constant(out.dtype, toElement(out.dtype, source));
  else {
    checkSameDevice(out, source);
    checkBroadcast(source.layout.shape, shape);
    if (source.dtype !== out.dtype || source.memory === out.memory) ready = copy(source, out.dtype);
  }
  if (kernelsFor(out, ready)?.scatter?.(out, picks, ready)) return;
  if (!hasLists(picks)) assign(out.slice(picks), ready);
  else editOnHost(out, 'update', (whole) => copyPicked('scatter', out, picks, whole, hostView(ready, shape)));
}

/** `target[picks] op= operand`. An index that a list repeats is updated once. */
export function updatePicked(
  name: BinaryName,
  target: TensorBase,
  picks: readonly AxisPick[],
  operand: Input,
): void {
  const picked = gather(target, picks);
  binaryInPlace(name, picked, operand);
  scatter(target, picks, picked);
}
