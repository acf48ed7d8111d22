import { byteWidth, elementWords, formats } from '../number-types.js';
import { currentQueue } from '../runtime/device.js';
import { BATCH_DATA } from '../runtime/protocol.js';
import type { Shader } from '../runtime/shader.js';
import { ARGUMENT_WORDS, VIEW_WORDS } from '../wgsl/elements.js';
import { isView, mergedAxes, type Source, type View } from './view.js';

/** Appends a source's axes or its value to the parameters, and returns its record (see `View` in the WGSL). */
function describe(source: Source, words: number[]): number[] {
  const { kind, bits, parts } = formats[source.type];
  if (!isView(source)) {
    while (words.length % 4 !== 0) words.push(0);
    const offset = (4 * words.length) / byteWidth(source.type);
    words.push(...elementWords(source.type, source.value));
    return [kind, bits, parts, offset, 0, 0];
  }
  const axes = mergedAxes(source).flatMap(({ length, stride, list }) => {
    const listStart = list ? words.length : 0;
    for (const index of list ?? []) words.push(index);
    return [length, stride, listStart];
  });
  const axesStart = words.length;
  return [kind, bits, parts, source.offset ?? 0, axesStart, words.push(...axes)];
}

/** Queues a shader over checked views. No source may lie in the target's buffer. */
export function launch(
  shader: Shader,
  threads: number,
  target: View,
  sources: readonly Source[],
  shaderArguments: readonly number[] = [],
): void {
  if (threads === 0) return;
  const views = [target, ...sources];
  const words = new Array<number>(ARGUMENT_WORDS + VIEW_WORDS * views.length).fill(0);
  words.splice(0, 1 + shaderArguments.length, threads, ...shaderArguments);
  views.forEach((view, index) => {
    const record = describe(view, words);
    words.splice(ARGUMENT_WORDS + VIEW_WORDS * index, record.length, ...record);
  });
  const inputs = sources.map((source) => (isView(source) ? source.buffer.use('read') : BATCH_DATA));
  currentQueue().dispatch(shader, threads, new Uint32Array(words), target.buffer.use('write'), inputs);
}
