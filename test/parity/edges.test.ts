import fc from 'fast-check';
import { expect, test } from 'vitest';
import { calls } from '../../parity/calls/index.js';
import { toCode } from '../../parity/calls/to-code.js';
import { programsOf } from '../../parity/generate/cells.js';
import { Drawn } from '../../parity/generate/drawn.js';
import { plain } from '../../parity/generate/palettes.js';
import { stepsIn } from '../../parity/ledger/plan.js';

function someCode(id, wishes = {}) {
  const group = { records: calls.filter((record) => record.id === id), wishes, palette: plain };
  const programs = fc.sample(new Drawn((draw) => [...programsOf(draw, group)]), { seed: 1, numRuns: 150 });
  return programs.flat().map(({ plan }) => toCode(stepsIn(plan)).join('\n'));
}

const alike = { dtype: 'Double', otherDtype: 'Double', layout: 'contiguous' };

// Each of these has hidden a bug in Cytnx.
test.each([
  ['a decimal step', 'arange', {}, /arange\(.*, 0\.1, Type/],
  ['a shape with both 0 and -1', 'Tensor.reshape', { invalid: true }, /reshape\(\[0, -1\]/],
  ['a count of 0', 'Storage.Fromfile', {}, /Fromfile\(.*, 0\)/],
  ['an empty storage', 'Storage', {}, /new Storage\(0,/],
  ['Zn before U(1)', 'UniTensor', {}, /'Z\d'\), Symmetry.from_name\('U1'/],
  ['a very long label', 'UniTensor', {}, /'x'.repeat\(\d{4}\)/],
  [
    'a UniTensor with its view',
    'UniTensor.contract',
    alike,
    /const (\w) = (\w)\.relabel.*\n.*\2\.contract\(\1\)/,
  ],
  ['a tensor with its view', 'Tensor.Tensordot', alike, /const b = a\.permute.*\n.*a\.Tensordot\(b/],
  ['a matrix with its transpose', 'Tensor.Matmul', alike, /const b = a\.permute.*\n.*a\.Matmul\(b/],
])('%s is generated', (_, id, wishes, pattern) => {
  expect(someCode(id, wishes).filter((code) => pattern.test(code)).length).toBeGreaterThan(0);
});
