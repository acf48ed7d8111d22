import { z } from 'zod';
import { type DtypeName, isDtypeName, isFloating } from '../program/dtypes.js';
import { decode, encode, encodeReal } from '../program/encoding.js';
import { isPattern } from '../program/pattern.js';
import { dtypeSchema, encodedSchema } from '../program/schema.js';
import { type Encoded, type EncodedReal, isTypedNumber, type Pattern, type Step } from '../program/types.js';
import { fromReal, realPart } from '../reference/numbers.js';
import { countOf, outerSums, upTo } from '../reference/variables.js';
import { bulkOf, plainPattern, withPatterns } from './sizes.js';

/** Values that a step spells out. A storage has one axis, and a number none. */
interface Literal {
  readonly dtype: DtypeName;
  readonly shape: readonly number[];
  readonly values: readonly Encoded[];
}

const tensorArgs = z.tuple([dtypeSchema, z.array(z.number()), z.array(encodedSchema)]);
const storageArgs = z.tuple([dtypeSchema, z.array(encodedSchema)]);
const integers = z.array(z.number());

function withLiteral(step: Step, change: (literal: Literal) => Literal): Step {
  if (step.args?.some(isPattern)) return step;
  if (/^(Tensor\.from_values|from_numpy)/.test(step.call)) {
    const [dtype, shape, values] = tensorArgs.parse(step.args);
    if (countOf(shape) !== values.length) return step;
    const changed = change({ dtype, shape, values });
    return { ...step, args: [changed.dtype, changed.shape, changed.values] };
  }
  if (step.call === 'Storage.from_vector') {
    const [dtype, values] = storageArgs.parse(step.args);
    const changed = change({ dtype, shape: [values.length], values });
    return { ...step, args: [changed.dtype, changed.values] };
  }
  const args = step.args?.map((argument) => {
    if (!isTypedNumber(argument)) return argument;
    const { dtype, values } = change({ dtype: argument.dtype, shape: [], values: [argument.value] });
    return { ...argument, dtype, value: values[0] };
  });
  return { ...step, args };
}

function literalsOf(step: Step): Literal[] {
  const literals: Literal[] = [];
  withLiteral(step, (literal) => {
    literals.push(literal);
    return literal;
  });
  return literals;
}

function asDouble({ dtype, count, except, ...rest }: Pattern): Pattern {
  if (!isFloating(dtype) && except === undefined) return plainPattern('Double', count);
  const real = (value: Encoded): EncodedReal => encodeReal(realPart(decode(dtype, value)));
  const [first, step] = [rest.first, rest.step].map(real);
  return {
    ...rest,
    dtype: 'Double',
    count,
    first,
    step,
    except: except?.map(([index, value]) => [index, real(value)]),
  };
}

/** With Double for a dtype, which shows whether the dtype is part of the cause. */
export function* plainerDtypes(steps: readonly Step[]): Generator<Step[]> {
  const named = steps.flatMap((step) => [
    ...literalsOf(step).map(({ dtype }) => dtype),
    ...(step.args ?? []).filter(isDtypeName),
  ]);
  const dtypes: DtypeName[] = [...new Set(named)].filter((dtype) => dtype !== 'Double');
  for (const replaced of [dtypes, ...dtypes.map((dtype) => [dtype])]) {
    const toDouble = (literal: Literal): Literal => {
      if (!replaced.includes(literal.dtype)) return literal;
      return {
        ...literal,
        dtype: 'Double',
        values: literal.values.map((value) => encode(realPart(decode(literal.dtype, value)))),
      };
    };
    const rename = (argument: unknown): unknown =>
      isDtypeName(argument) && replaced.includes(argument) ? 'Double' : argument;
    yield steps
      .map((step) => withLiteral(step, toDouble))
      .map((step) => withPatterns(step, (old) => (replaced.includes(old.dtype) ? asDouble(old) : old)))
      .map((step) => ({ ...step, args: step.args?.map(rename) }));
  }
}

/** Keeps `keep(extent, axis)` of each axis. */
function cropped(literal: Literal, keep: (extent: number, axis: number) => number[]): Literal {
  const kept = literal.shape.map(keep);
  const offsets = outerSums(
    kept.map((indices, axis) => indices.map((index) => index * countOf(literal.shape.slice(axis + 1)))),
  );
  return {
    ...literal,
    shape: kept.map((indices) => indices.length),
    values: offsets.map((offset) => literal.values[offset]),
  };
}

/** The same change to every literal keeps operands fitting each other; a change to one alone is tried after. */
function* changed(steps: readonly Step[], change: (literal: Literal) => Literal): Generator<Step[]> {
  yield steps.map((step) => withLiteral(step, change));
  for (const [index, step] of steps.entries()) yield steps.with(index, withLiteral(step, change));
}

export function* smallerShapes(steps: readonly Step[]): Generator<Step[]> {
  const literals = steps.flatMap(literalsOf);
  const largest = Math.max(1, ...literals.map(({ values }) => values.length));
  for (const length of [1, 2, largest]) {
    for (let start = 0; start + length <= largest; start += length) {
      const flatten = (literal: Literal): Literal => {
        const values =
          literal.values.length <= length ? literal.values : literal.values.slice(start, start + length);
        return literal.shape.length === 0 || values.length === 0
          ? literal
          : { ...literal, shape: [values.length], values };
      };
      yield steps.map((step) => withLiteral(step, flatten));
    }
  }
  const halves = [
    (list: number[]) => list.slice(0, Math.ceil(list.length / 2)),
    (list: number[]) => list.slice(0, -1),
    (list: number[]) => list.slice(1),
  ];
  for (const cut of halves) {
    for (const long of new Set(literals.flatMap(({ shape }) => shape).filter((extent) => extent > 1))) {
      yield* changed(steps, (literal) =>
        cropped(literal, (extent) => (extent === long ? cut(upTo(extent)) : upTo(extent))),
      );
    }
    for (const axis of upTo(Math.max(0, ...literals.map(({ shape }) => shape.length)))) {
      yield* changed(steps, (literal) =>
        cropped(literal, (extent, i) => (i === axis && extent > 1 ? cut(upTo(extent)) : upTo(extent))),
      );
    }
  }
  // A transposed 2 x 2 matrix is the smallest tensor whose memory is out of order.
  const square = (literal: Literal): Literal =>
    literal.shape.length < 2 || literal.values.length < 4
      ? literal
      : { ...literal, shape: [2, 2], values: literal.values.slice(0, 4) };
  yield steps.map((step) =>
    withLiteral(/^permute_?$/.test(step.call) ? { ...step, args: [[1, 0]] } : step, square),
  );
}

export function* plainerArguments(steps: readonly Step[]): Generator<Step[]> {
  for (const [index, step] of steps.entries()) {
    const [first, ...rest] = step.args ?? [];
    if (step.on === undefined || !Array.isArray(first)) continue;
    const lists = [first.slice(0, -1), ...first.flatMap((_, i) => [first.with(i, 0), first.with(i, ':')])];
    const takesSlices = /^(get|set|slice_.*)$/.test(step.call);
    for (const list of lists) {
      if (takesSlices || integers.safeParse(list).success)
        yield steps.with(index, { ...step, args: [list, ...rest] });
    }
  }
}

/** Every long label at once, so that those that matched still do. */
export function* shorterLabels(steps: readonly Step[]): Generator<Step[]> {
  for (const keep of [(): number => 1, (length: number): number => length >> 1]) {
    const cut = (argument: unknown): unknown => {
      if (Array.isArray(argument)) return argument.map(cut);
      return typeof argument === 'string'
        ? argument.replace(/^x{2,}/, (run) => run.slice(0, keep(run.length)))
        : argument;
    };
    yield steps.map((step) => ({ ...step, args: step.args?.map(cut) }));
  }
}

function plainerThan(dtype: DtypeName, value: Encoded): Encoded[] {
  const whole = Math.trunc(realPart(decode(dtype, value)));
  const reals = [1, 2, 3, 0, -1, whole, Math.trunc(whole / 2)].map((real) => encode(fromReal(real, dtype)));
  if (typeof value !== 'object') return reals;
  return [
    ...reals,
    ...[0, 1].flatMap((part): Encoded[] => [
      [part, value[1]],
      [value[0], part],
    ]),
  ];
}

export function* plainerValues(steps: readonly Step[]): Generator<Step[]> {
  yield* changed(steps, (literal) => ({
    ...literal,
    values: literal.values.map((_, i) => encode(fromReal(i + 1, literal.dtype))),
  }));
  for (const [index, step] of steps.entries()) {
    for (const { dtype, values } of literalsOf(step)) {
      for (const [i, value] of values.entries()) {
        for (const plainer of plainerThan(dtype, value)) {
          yield steps.with(
            index,
            withLiteral(step, (literal) => ({ ...literal, values: values.with(i, plainer) })),
          );
        }
      }
    }
  }
}

/** Smaller is plainer, the first figure counting most. Every shrink lowers it, so shrinking ends. */
export function sizeOf(steps: readonly Step[]): number[] {
  const text = JSON.stringify(steps.map(({ args }) => args ?? []));
  const derived = steps.filter(
    ({ call }) => !/^(Tensor\.from_values|Storage\.from_vector|Scalar|permute_)$/.test(call),
  );
  const oddDtypes = text.match(/"(Complex\w+|Float|U?int\d+|Bool)"/gi) ?? [];
  const elements = steps.flatMap(literalsOf).reduce((count, { values }) => count + values.length, 0);
  const [bulk, axes] = bulkOf(steps);
  const spelledAxes = steps.flatMap(literalsOf).flatMap(({ shape }) => shape).length;
  return [derived.length, steps.length, oddDtypes.length, elements + bulk, axes + spelledAxes, text.length];
}
