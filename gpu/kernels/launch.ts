import { byteWidth, elementWords, formats, isComplex, type NumberType } from '../number-types.js';
import { currentQueue } from '../runtime/device.js';
import { BATCH_DATA } from '../runtime/protocol.js';
import { type Shader, THREAD_WORDS } from '../runtime/shader.js';
import { ARGUMENT_WORDS, VIEW_WORDS } from '../wgsl/elements.js';
import { type Axis, isView, mergedAxes, type Source, type View } from './view.js';

/** Appends a source's axes or its value to the parameters, and returns its record (see `View` in the WGSL). */
function describe(source: Source, axes: readonly Axis[], words: number[]): number[] {
  const { kind, bits, parts } = formats[source.type];
  if (!isView(source)) {
    while (words.length % 4 !== 0) words.push(0);
    const offset = (4 * words.length) / byteWidth(source.type);
    words.push(...elementWords(source.type, source.value));
    return [kind, bits, parts, offset, 0, 0];
  }
  const axisWords = axes.flatMap(({ length, stride, list }) => {
    const listStart = list ? words.length : 0;
    for (const index of list ?? []) words.push(index);
    return [length, stride, listStart];
  });
  const axesStart = words.length;
  return [kind, bits, parts, source.offset ?? 0, axesStart, words.push(...axisWords)];
}

/** What one operation costs, counted in real additions. */
export function workOf(operation: string, type: NumberType): number {
  return (operation === 'div' || operation === 'mod' ? 2 : 1) * (isComplex(type) ? 2 : 1);
}

/** Finding an element's place along so many axes costs about as much as an addition. */
const AXES_PER_WORK = 8;

/**
 * Queues a shader over checked views. No source may lie in the target's buffer. Each thread goes through `terms`
 * elements, at `work` for each (see BATCH_WORK).
 */
export function launch(
  shader: Shader,
  threads: number,
  target: View,
  sources: readonly Source[],
  shaderArguments: readonly number[] = [],
  { work = 1, terms = 1 } = {},
): void {
  if (threads === 0) return;
  const views = [target, ...sources];
  const words = new Array<number>(ARGUMENT_WORDS + VIEW_WORDS * views.length).fill(0);
  words.splice(THREAD_WORDS, shaderArguments.length, ...shaderArguments);
  let axisCount = 0;
  views.forEach((view, index) => {
    const axes = isView(view) ? mergedAxes(view) : [];
    axisCount += axes.length;
    const record = describe(view, axes, words);
    words.splice(ARGUMENT_WORDS + VIEW_WORDS * index, record.length, ...record);
  });
  const inputs = sources.map((source) => (isView(source) ? source.buffer.use('read') : BATCH_DATA));
  const threadWork = terms * (work + Math.floor(axisCount / AXES_PER_WORK));
  currentQueue().dispatch(
    shader,
    threads,
    new Uint32Array(words),
    target.buffer.use('write'),
    inputs,
    threadWork,
  );
}
