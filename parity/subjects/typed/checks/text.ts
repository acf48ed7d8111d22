// A tensor as JavaScript's tools see it: as text, as JSON, and in a comparison.
import { isDeepStrictEqual } from 'node:util';
import type { Value } from '../../../../api/index.js';
import { type Dtype, Tensor, TypedTensor } from '../../../../modern/node.js';
import { hasNaN, magnitude } from '../../../reference/numbers.js';
import { countOf, upTo } from '../../../reference/variables.js';
import { insist, insistOnRefusal } from '../ways.js';
import { type Check, insistOnValues, plainTensor } from './specimen.js';

function realText({ bits }: Dtype, value: number): string {
  if (Object.is(value, -0)) return '-0';
  const candidates = bits === 32 ? upTo(9).map((digits) => Number(value.toPrecision(digits + 1))) : [];
  return String(candidates.find((candidate) => Math.fround(candidate) === value) ?? value);
}

function elementText(dtype: Dtype, value: Value): string {
  if (typeof value !== 'object')
    return dtype.kind === 'float' ? realText(dtype, Number(value)) : String(value);
  return `${realText(dtype, value.re)}${value.im < 0 ? '-' : '+'}${realText(dtype, Math.abs(value.im))}i`;
}

/** Past 200 elements a long axis shows three at each end, and past 400 shown ones the text stops. */
export const asText: Check = ({ tensor, values }) => {
  const { dtype, shape, size } = tensor;
  const cells: string[] = [];
  function outline(start: number, axis: number): string {
    if (axis === shape.length) return `#${cells.push(elementText(dtype, values[start])) - 1}`;
    const [length, stride] = [shape[axis], countOf(shape.slice(axis + 1))];
    const parts: string[] = [];
    for (const index of size > 200 && length > 6
      ? [0, 1, 2, length - 3, length - 2, length - 1]
      : upTo(length)) {
      const stops = cells.length > 400;
      if (stops || (size > 200 && length > 6 && index === length - 3))
        parts.push(axis === shape.length - 1 ? '#' : '...');
      if (stops) break;
      parts.push(outline(start + index * stride, axis + 1));
    }
    return `[${parts.join(axis === shape.length - 1 ? ', ' : `,\n${' '.repeat(axis + 1)}`)}]`;
  }
  const frame = outline(0, 0);
  const width = Math.max(...cells.map(({ length }) => length));
  const body = frame.replace(/#(\d*)/g, (_, cell) => (cell ? cells[Number(cell)] : '...').padStart(width));
  insist(
    String(tensor) === `TypedTensor<${dtype.name}> [${shape.join(', ')}]\n${body}`,
    'toString() is wrong',
  );
};

export const asJson: Check = ({ tensor, values }) => {
  const json = JSON.parse(JSON.stringify(tensor));
  insistOnValues('a tensor from its JSON', TypedTensor.fromJSON(tensor.dtype, json), tensor.shape, values);
  insistOnRefusal('JSON of an unknown dtype', () => Tensor.from_json({ ...json, dtype: 'Triple' }));
};

export const inComparisons: Check = ({ tensor, values, pick }) => {
  const { dtype, shape } = tensor;
  const place = pick([0, values.length >> 1, values.length - 1]);
  const other = values.with(place, dtype.fromInteger(magnitude(values[place]) < 0.5 ? 1 : 0));
  const [twin, stranger] = [values, other].map((held) => plainTensor(dtype, shape, held));
  insist(tensor.equals(twin) !== values.some(hasNaN) && !tensor.equals(stranger), 'equals() is wrong');
  insist(tensor.allclose(twin, { equalNan: true }) && !tensor.allclose(stranger), 'allclose() is wrong');
  insist(
    isDeepStrictEqual({ ...tensor.contents }, { dtype: dtype.name, shape: [...shape], values }),
    'contents is wrong',
  );
};
