import { byteWidth, formats, isComplex, type NumberType } from '../number-types.js';
import { currentQueue } from '../runtime/device.js';
import type { BufferSpan } from '../runtime/protocol.js';
import { castShader, moveShader } from '../wgsl/copy-shaders.js';
import { launch } from './launch.js';
import { hasRepeats, lastWrites } from './repeats.js';
import { Scratch } from './scratch.js';
import {
  axesOf,
  checkElementwise,
  isView,
  mergedAxes,
  type Source,
  sizeOf,
  type View,
  withAxes,
} from './view.js';

export function checkCast(call: string, from: NumberType, to: NumberType): void {
  if (isComplex(from) && !isComplex(to)) {
    throw new TypeError(
      `gpu.${call}: cannot cast ${from} to ${to}. Take the real or the imaginary part first.`,
    );
  }
}

/** Where a view lies, if it is a run of whole words. */
function wordSpan(view: View, access: 'read' | 'write'): BufferSpan | undefined {
  const width = byteWidth(view.type);
  const [offset, size] = [(view.offset ?? 0) * width, sizeOf(view) * width];
  const isRun = mergedAxes(view).every(({ stride, list }, axis) => axis === 0 && stride === 1 && !list);
  return isRun && size > 0 && offset % 4 === 0 && size % 4 === 0
    ? { buffer: view.buffer.use(access), offset, size }
    : undefined;
}

/** Copies between different buffers, to a target without repeats. */
function transfer(target: View, source: Source): void {
  const sameType = source.type === target.type;
  const from = sameType && isView(source) ? wordSpan(source, 'read') : undefined;
  const to = from && wordSpan(target, 'write');
  if (to && from.size === to.size) currentQueue().copy(from, to);
  else launch(sameType ? moveShader : castShader, sizeOf(target), target, [source]);
}

/** The source in the given type and out of the target's buffer: a copy of it, unless it is both already. */
export function staged(source: Source, type: NumberType, target: View, scratch: Scratch): Source {
  if (source.type === type && !(isView(source) && source.buffer === target.buffer)) return source;
  const copied = scratch.view(type, isView(source) ? source.shape : []);
  transfer(copied, source);
  return copied;
}

/** Has `compute` fill a view of `type` without repeats: the target if it is one, or else a copy on its way there. */
export function writeThrough(
  target: View,
  type: NumberType,
  scratch: Scratch,
  compute: (result: View) => void,
): void {
  const direct = target.type === type && !hasRepeats(target);
  const result = direct ? target : scratch.view(type, target.shape);
  compute(result);
  if (!direct) transfer(lastWrites(target, target), lastWrites(result, target));
}

function checkedCopy(call: string, target: View, source: Source): void {
  checkElementwise(call, target, source);
  checkCast(call, source.type, target.type);
  using scratch = new Scratch();
  const input = staged(source, source.type, target, scratch);
  writeThrough(target, target.type, scratch, (result) => transfer(result, input));
}

/** Fills, casts, permutes, gathers and scatters. Where a target repeats an element, the last write wins. */
export function copy(target: View, source: Source): void {
  checkedCopy('copy', target, source);
}

function copyPart(call: string, target: View, source: View, part: 0 | 1): void {
  if (!isComplex(source.type)) throw new TypeError(`gpu.${call}: the source is ${source.type}, not complex.`);
  const axes = axesOf(source).map((axis) => ({ ...axis, stride: 2 * axis.stride }));
  const type = formats[source.type].bits === 64 ? 'f64' : 'f32';
  checkedCopy(call, target, { ...withAxes(source, axes), type, offset: 2 * (source.offset ?? 0) + part });
}

export function real(target: View, source: View): void {
  copyPart('real', target, source, 0);
}

export function imag(target: View, source: View): void {
  copyPart('imag', target, source, 1);
}

/** A real source is copied as it is. */
export function conj(target: View, source: Source): void {
  checkElementwise('conj', target, source);
  checkCast('conj', source.type, target.type);
  using scratch = new Scratch();
  const input = staged(source, source.type, target, scratch);
  writeThrough(target, source.type, scratch, (result) =>
    launch(moveShader, sizeOf(result), result, [input], [1]),
  );
}
