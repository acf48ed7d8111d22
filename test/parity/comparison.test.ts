import { describe, expect, test } from 'vitest';
import { agreementOf } from '../../parity/compare/traces.js';

const tensor = (dtype, values, rest = {}) => ({
  kind: 'Tensor',
  dtype,
  shape: [values.length],
  contiguous: true,
  values,
  ...rest,
});

/** Makes `a`, the same on both sides, and then each step's variable as the two sides saw it. */
function compare(a, ...later) {
  const steps = [{ as: 'a', call: 'Tensor.from_values' }, ...later.map(([step]) => step)];
  const side = (index) => [
    { changed: { a } },
    ...later.map((entry) => ({ changed: { [entry[0].as]: entry[index] } })),
  ];
  return agreementOf(steps, side(1), side(2));
}
const call = (name, on = 'a', as = 'b') => ({ as, on, call: name, args: [{ ref: on }] });
const agrees = (name, dtype, left, right) =>
  compare(tensor(dtype, left), [call(name), tensor(dtype, left), tensor(dtype, right)]).difference ===
  undefined;

describe('values', () => {
  test.each([
    ['Add', 'Double', [1], [1 + 2 ** -52], false],
    ['Div', 'Double', [1], [1 + 2 ** -52], false],
    ['Add', 'Double', [0], ['-0'], false],
    ['Add', 'Double', ['NaN'], ['NaN'], true],
    ['Add', 'ComplexDouble', [[1, 0]], [[1, '-0']], true],
    ['Add', 'ComplexDouble', [[1, 0]], [[1, 1e-300]], false],
    ['Mul', 'ComplexDouble', [[1, 0]], [[1, 1e-13]], true],
    ['Mul', 'ComplexDouble', [[1, 0]], [[1, 1e-11]], false],
    ['Sum', 'Float', [100], [100.0005], true],
    ['Sum', 'Float', [100], [100.002], false],
    ['Exp', 'Double', [1e6, 1], [1e6, 1 + 1e-7], true],
    ['Exp', 'Double', [1], ['NaN'], false],
    ['Exp', 'Double', ['Infinity', 1], ['Infinity', 2], false],
    ['Exp', 'Double', [1e308], ['Infinity'], false],
    ['Sum', 'Int64', ['9007199254740993'], ['9007199254740992'], false],
    ['Sum', 'Int64', ['5'], [5], false],
  ])('%s of %s: %j against %j agrees: %s', (name, dtype, left, right, expected) => {
    expect(agrees(name, dtype, left, right)).toBe(expected);
  });

  test('the allowance follows a variable only where the sides have drifted', () => {
    const [one, near] = [tensor('Double', [1]), tensor('Double', [1 + 1e-14])];
    expect(compare(one, [call('Exp'), one, near], [call('clone', 'b', 'c'), one, near])).toEqual({
      steps: 3,
    });
    expect(
      compare(one, [call('Exp'), one, one], [call('clone', 'b', 'c'), one, near]).difference?.place,
    ).toBe('c[0]');
    expect(
      compare(one, [call('Exp'), one, near], [call('clone', 'a', 'c'), one, near]).difference?.place,
    ).toBe('c[0]');
  });

  test('magnified rounding is skipped, and a wrong dtype after rounding is not', () => {
    const [one, near] = [tensor('Double', [1]), tensor('Double', [1 - 1e-14])];
    const cast = (right) =>
      compare(one, [call('Exp'), one, near], [call('astype', 'b', 'c'), tensor('Int32', [1]), right]);
    expect(cast(tensor('Int32', [0]))).toEqual({ steps: 2, stopped: 'rounding carried too far' });
    expect(cast(tensor('Int16', [1])).difference?.aspect).toBe('dtype');
  });
});

describe('everything else', () => {
  const a = tensor('Int32', [1, 2]);
  const after = (left, right) =>
    agreementOf(
      [
        { as: 'a', call: 'Tensor.from_values' },
        { on: 'a', call: 'fill' },
      ],
      [{ changed: { a } }, left],
      [{ changed: { a } }, right],
    );

  test.each([
    ['a change on one side only', { changed: { a: tensor('Int32', [1, 3]) } }, 'value'],
    ['the layout', { changed: { a: { ...a, contiguous: false } } }, 'layout'],
    ['the shape', { changed: { a: { ...a, shape: [2, 1] } } }, 'shape'],
    ['a missing element', { changed: { a: { ...a, values: [1] } } }, 'shape'],
    ['a stray variable', { changed: { z: a } }, 'variable'],
    ['a refusal', { error: true }, 'refusal'],
    ['a result', { result: false }, 'value'],
  ])('%s is a difference, on either side', (_, observation, aspect) => {
    expect(after({}, observation).difference?.aspect).toBe(aspect);
    expect(after(observation, {}).difference?.aspect).toBe(aspect);
  });

  test('the wording of a refusal is free, but a crash is no refusal, even on both sides', () => {
    expect(after({ error: true, message: 'x' }, { error: true, message: 'y' })).toEqual({ steps: 2 });
    expect(after({ error: true }, { fault: 'crashed' }).difference?.aspect).toBe('fault');
    expect(after({ fault: 'crashed' }, { fault: 'crashed' }).difference?.aspect).toBe('fault');
  });
});
