// Shrinks the operands that are too large to be written out: patterns, and constructors that take only a size.
import { z } from 'zod';
import { bytesOf, isFileBytes } from '../calls/spelled-out.js';
import { type DtypeName, isDtypeName } from '../program/dtypes.js';
import { encode, encodeBytes } from '../program/encoding.js';
import { isPattern, longestList, valuesOf } from '../program/pattern.js';
import type { Elements, Pattern, Step } from '../program/types.js';
import { storageHeader, tensorHeader, tensorOutline } from '../reference/files.js';
import { countOf, upTo } from '../reference/variables.js';

type Shape = readonly number[];

/** A step that makes a variable from nothing, and the same step for another shape. */
interface Sized {
  readonly shape: Shape;
  withShape(shape: Shape): Step;
}

const integers = z.array(z.number());
const integersIn = (argument: unknown): number[] | undefined => integers.safeParse(argument).data;

/** Small whole numbers, which are easy to read. */
export function plainPattern(dtype: DtypeName, count: number): Pattern {
  return { dtype, count, seed: 1, span: dtype === 'Bool' ? 2 : 4, first: 1, step: 1 };
}

function resized(pattern: Pattern, count: number): Pattern {
  const except = pattern.except?.map(
    ([index, value]) => [index < count && index >= -count ? index : -1, value] as const,
  );
  return { ...pattern, count, except };
}

/** A short list is written out, and then shrinks like any other. */
const listed = (pattern: Pattern): Elements =>
  pattern.count > longestList ? pattern : valuesOf(pattern).map(encode);

function sizedFile(step: Step, { hex }: { hex: string }, elements: Pattern): Sized {
  const { dtype, count } = elements;
  const [, ...rest] = step.args ?? [];
  const outline = step.call === 'Tensor.Load' ? tensorOutline(bytesOf({ hex })) : undefined;
  function header(shape: Shape): Buffer {
    if (outline === undefined) return hex === '' ? Buffer.of() : storageHeader(dtype, countOf(shape));
    const mapper = shape.length === outline.shape.length ? outline.mapper : upTo(shape.length);
    return tensorHeader({ dtype, shape, mapper });
  }
  return {
    shape: outline?.shape ?? [count],
    withShape: (shape) => ({
      ...step,
      args: [
        { ...encodeBytes(header(shape)), elements: resized(elements, countOf(shape)) },
        ...rest.map((argument) => (argument === count ? -1 : argument)),
      ],
    }),
  };
}

function sizedOf(step: Step): Sized | undefined {
  const { call, on, args = [] } = step;
  const [first, second, third, fourth] = args;
  const sized = (shape: Shape, argsFor: (shape: Shape) => unknown[]): Sized => ({
    shape,
    withShape: (other) => ({ ...step, args: argsFor(other) }),
  });
  if (on !== undefined || step.args === undefined) return undefined;
  if (isFileBytes(first) && first.elements) return sizedFile(step, first, first.elements);
  if (isPattern(second))
    return sized([second.count], (shape) => [first, listed(resized(second, countOf(shape)))]);
  if (isPattern(third))
    return sized(integers.parse(second), (shape) => [first, shape, listed(resized(third, countOf(shape)))]);
  if (call === 'arange') {
    const [start, end, stride] = [first, second, third].map(Number);
    const count = Math.ceil((end - start) / stride);
    if (!(count > 1 && count < Infinity)) return undefined;
    return sized([count], (shape) => [start, start + stride * countOf(shape), stride, fourth]);
  }
  if (!isDtypeName(second) || isFileBytes(first)) return undefined;
  if (typeof first === 'number') return sized([first], (shape) => [countOf(shape), second]);
  const shape = integersIn(first);
  return shape && sized(shape, (other) => [other, second]);
}

/** The elements and the axes of such operands. */
export function bulkOf(steps: readonly Step[]): [elements: number, axes: number] {
  const shapes = steps.flatMap((step) => sizedOf(step) ?? []).map(({ shape }) => shape);
  return [shapes.reduce((sum, shape) => sum + Math.max(0, countOf(shape)), 0), shapes.flat().length];
}

const isPermute = ({ call }: Step): boolean => /^permute_?$/.test(call);
const isReshape = ({ call }: Step): boolean => /^reshape_?$/.test(call);
const isIndexing = ({ call }: Step): boolean => /^(at|set_at|index|set_index|resize)$/.test(call);

/** With every operand reshaped, and the first argument of every other step made to fit. */
function reshaped(
  steps: readonly Step[],
  reshape: (shape: Shape) => Shape,
  refit: (step: Step, first: unknown) => unknown,
): Step[] {
  return steps.map((step) => {
    const sized = sizedOf(step);
    if (sized !== undefined) return sized.withShape(reshape(sized.shape));
    return {
      ...step,
      args: step.args?.map((argument, i) =>
        i > 0 ? argument : isReshape(step) ? [-1] : refit(step, argument),
      ),
    };
  });
}

/** Extents a little under the old one belong to slices of it, and indices near its end stay near the end. */
function withExtent(steps: readonly Step[], old: number, extent: number): Step[] {
  const moved = (figure: number): number => figure - old + extent;
  const index = (figure: number): number =>
    figure >= extent && figure <= 2 * old ? Math.max(0, moved(figure)) : figure;
  const isAlike = (figure: number): boolean =>
    figure === old || (old > 8 && figure < old && figure >= old - 2);
  return reshaped(
    steps,
    (shape) => shape.map((figure) => (isAlike(figure) ? Math.max(1, moved(figure)) : figure)),
    (step, first) =>
      !isIndexing(step)
        ? first
        : typeof first === 'number'
          ? index(first)
          : (integersIn(first)?.map(index) ?? first),
  );
}

/** Without one axis of the operands of this rank, counted in the order in which they were made. */
function withoutAxis(steps: readonly Step[], rank: number, axis: number): Step[] {
  const axes = steps.filter(isPermute).map(({ args }) => integersIn(args?.[0]))[0] ?? upTo(rank);
  return reshaped(
    steps,
    (shape) => (shape.length === rank ? shape.toSpliced(axis, 1) : shape),
    (step, first) => {
      if (!Array.isArray(first) || first.length !== rank) return first;
      if (!isPermute(step)) return first.toSpliced(axes.indexOf(axis), 1);
      return first.filter((other) => other !== axis).map((other) => (other > axis ? other - 1 : other));
    },
  );
}

/** Where thresholds tend to lie, from below, and then a little less than now. Each try is slow, so there are few. */
function shorterThan(extent: number, elements: number): number[] {
  const powers = upTo(21).map((power) => 2 ** power);
  const marks = [...powers, 100, 1000, 10_000, 100_000].flatMap((mark) => (mark < 4 ? [mark] : [mark + 1]));
  const cuts = [4, 16, ...(elements < 2 ** 13 ? [64, Infinity] : [])].map(
    (share) => extent - Math.max(1, Math.floor(extent / share)),
  );
  return [...marks.filter((mark) => mark < extent).sort((a, b) => a - b), ...cuts];
}

export function* smallerSizes(steps: readonly Step[]): Generator<Step[]> {
  const shapes = steps.flatMap((step) => sizedOf(step) ?? []).map(({ shape }) => shape);
  if (shapes.length === 0) return;
  const elements = Math.max(...shapes.map(countOf));
  const flat = (shape: Shape): Shape => [countOf(shape)];
  yield reshaped(
    steps.filter((step) => !isPermute(step)),
    flat,
    (_, first) => first,
  );
  for (const rank of new Set(shapes.map(({ length }) => length).filter((length) => length > 1)))
    for (const axis of upTo(rank)) yield withoutAxis(steps, rank, axis);
  for (const old of [...new Set(shapes.flat())].filter((extent) => extent > 1).sort((a, b) => b - a))
    for (const extent of shorterThan(old, elements)) yield withExtent(steps, old, extent);
  for (const axis of upTo(Math.max(...shapes.map(({ length }) => length)))) {
    const shorter = (shape: Shape): Shape =>
      shape.map((extent, i) => (i === axis ? Math.max(1, extent - 1) : extent));
    if (elements < 2 ** 13) yield reshaped(steps, shorter, (_, first) => first);
  }
}

export function withPatterns(step: Step, change: (pattern: Pattern) => Pattern): Step {
  return { ...step, args: step.args?.map((argument) => (isPattern(argument) ? change(argument) : argument)) };
}

export function* plainerPatterns(steps: readonly Step[]): Generator<Step[]> {
  yield steps.map((step) => withPatterns(step, ({ dtype, count }) => plainPattern(dtype, count)));
  yield steps.map((step) => withPatterns(step, (pattern) => ({ ...pattern, except: undefined })));
}
