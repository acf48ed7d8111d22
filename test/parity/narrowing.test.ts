import { expect, test } from 'vitest';
import * as modern from '../../modern/node.js';
import { calls } from '../../parity/calls/index.js';
import { focusOf } from '../../parity/generate/focus.js';
import { checkParity } from '../../subjects/index.js';

const idsFor = (...patterns: string[]) => focusOf({ calls: patterns }, calls).records.map(({ id }) => id);
const short = { seed: 1, runs: 50, mostElements: 300 };

test('calls are named by id, by bare name, or with a star', () => {
  expect(idsFor('Tensor.Div')).toEqual(['Tensor.Div']);
  expect(idsFor('Abs', 'tensor.sum')).toEqual(['Tensor.Abs', 'Tensor.Sum']);
  expect(idsFor('Div')).toEqual(['Tensor.Div', 'Scalar.Div', 'UniTensor.Div']);
  expect(idsFor('Tensor.*Div*').sort()).toEqual(['Tensor.Div', 'Tensor.Div_', 'Tensor.rDiv']);
  expect(idsFor('*')).toHaveLength(calls.length);
});

test('a name that matches nothing is refused', () => {
  expect(() => idsFor('Abs', 'Tensor.Divv')).toThrow(
    'No call matches "Tensor.Divv". Did you mean Tensor.Div?',
  );
  expect(() => idsFor('(')).toThrow('No call matches "("');
  expect(() => idsFor()).toThrow('The list of calls is empty.');
  expect(() => focusOf({ dtypes: ['Int33'] }, calls)).toThrow(
    'No dtype matches "Int33". Did you mean Int32?',
  );
});

test('a narrowed run has every pair of its dtypes, no other dtype, and no other arithmetic', async () => {
  const narrowing = { calls: ['Tensor.Div'], dtypes: ['Int32', 'Float'] };
  const { holds, coverage } = await checkParity('legacy', 'modern', { ...short, ...narrowing });
  expect(holds).toBe(true);
  expect(Object.keys(coverage.dtypes['Tensor.Div'])).toHaveLength(4);
  expect(Object.values(coverage.dtypes).flatMap(Object.keys).join()).toMatch(/^((Int32|Float),?)+$/);
  expect(Object.keys(coverage.dtypes).filter((id) => /Add|Mul|Exp|Div_/.test(id))).toEqual([]);
});

test('it finds a fault inside its calls, and none outside', async () => {
  const holds = async (call) =>
    (await checkParity('modern', { ...modern, ones: modern.zeros }, { ...short, calls: [call] })).holds;
  expect([await holds('ones'), await holds('eye')]).toEqual([false, true]);
});
