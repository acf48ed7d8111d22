import { PassThrough, Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as modern from '../../modern/node.js';
import { calls } from '../../parity/calls/index.js';
import { parseSteps } from '../../parity/calls/read-programs.js';
import { spelledOut } from '../../parity/calls/spelled-out.js';
import { toCode } from '../../parity/calls/to-code.js';
import { agreementOf } from '../../parity/compare/traces.js';
import { programsOf } from '../../parity/generate/cells.js';
import { Drawn } from '../../parity/generate/drawn.js';
import { largeGroups } from '../../parity/generate/large.js';
import { aPattern } from '../../parity/generate/large-values.js';
import { ourLedger } from '../../parity/ledger/index.js';
import { stepsIn } from '../../parity/ledger/plan.js';
import { dtypeNames } from '../../parity/program/dtypes.js';
import { encode } from '../../parity/program/encoding.js';
import { valuesOf } from '../../parity/program/pattern.js';
import { observationSchema, parseAs } from '../../parity/program/schema.js';
import { judge } from '../../parity/run/judge.js';
import { shrink } from '../../parity/run/shrink.js';
import { allShrinkers } from '../../parity/shrink/arbitrary.js';
import { designSubject } from '../../parity/subjects/design.js';
import { reference } from '../../parity/subjects/reference.js';
import { serve } from '../../parity/subjects/serve.js';

const [draw] = fc.sample(new Drawn((source) => source), { seed: 1, numRuns: 1 });
const groups = largeGroups(draw, 'utmost', Infinity);
const subject = designSubject(modern, { name: 'modern' });

const making = (dtype, count = 700) => ({
  as: 'a',
  call: 'Tensor.from_values',
  args: [dtype, [count], aPattern(draw, dtype, count, { elements: count, edges: true })],
});

test.each(dtypeNames)('a pattern of %s means the same printed, written out and packed', async (dtype) => {
  const steps = parseSteps([making(dtype)], 'test');
  const listed = spelledOut(steps[0]).args[2];
  const printed = new Function('Tensor', 'Type', `${toCode(steps)[0]} return a;`)(modern.Tensor, modern.Type);
  expect(printed.to_vector().map(encode)).toEqual(listed);
  expect(new Set(listed.map(String)).size).toBeGreaterThan(dtype === 'Bool' ? 1 : 100);
  for (const compact of [false, true]) {
    const output = new PassThrough();
    const written = text(output);
    await serve(subject, Readable.from([JSON.stringify(steps[0])]), output, compact);
    output.end();
    expect((await written).includes('base64')).toBe(compact);
    expect(parseAs(observationSchema, JSON.parse(await written)).changed.a.values).toEqual(listed);
  }
});

test.each(['Float', 'Double', 'Int16', 'Int64'])('a large %s has both signs alike, and no zero', (dtype) => {
  for (const use of [undefined, 'summed', 'multiplied', 'small']) {
    const signs = valuesOf(aPattern(draw, dtype, 5000, { elements: 5000, use })).map((value) =>
      Math.sign(Number(value)),
    );
    expect(signs).not.toContain(0);
    expect(Math.abs(signs.reduce((sum, sign) => sum + sign))).toBeLessThan(500);
  }
});

test.each([
  [{ first: 32760 }, /reaches 32775, which is not a value of dtype Int16/],
  [{ first: 0.5 }, /first and step must be/],
  [{ except: [[30, 1]] }, /not an index below 30/],
  [{ count: 1e9 }, /count/],
  [{ dtype: 'Int32' }, /the pattern is of Int32, not Int16/],
])('a pattern with %j is malformed', (change, complaint) => {
  const pattern = { dtype: 'Int16', count: 30, seed: 1, span: 16, first: 1, step: 1, ...change };
  expect(() => parseSteps([{ call: 'Storage.from_vector', args: ['Int16', pattern] }], 'test')).toThrow(
    complaint,
  );
});

test('every call on a tensor or a storage is due past 2^17 elements in every dtype, and at every rank to 10', () => {
  for (const record of calls.filter(
    ({ on, makes, large }) => /^(Tensor|Storage)$/.test(on ?? makes) && !large?.slow && !large?.mostElements,
  )) {
    const wishes = groups.filter(({ records }) => records.includes(record)).map((group) => group.wishes);
    const largest = wishes.filter(({ size }) => size.elements > 2 ** 17);
    expect(new Set(largest.map(({ dtype }) => dtype)).size, record.id).toBe(11);
    if ((record.on ?? record.makes) === 'Storage') continue;
    for (const rank of [5, 6, 7, 8, 9, 10])
      expect(new Set(wishes.filter(({ size }) => size.rank === rank).map(({ dtype }) => dtype)).size).toBe(
        11,
      );
  }
});

test('a large contraction has no factor that is far larger than its target', () => {
  const records = calls.filter(({ id }) => id === 'UniTensor.contract');
  const counts = largeGroups(draw, 'full', 400, records)
    .flatMap((group) => [...programsOf(draw, group)])
    .flatMap(({ plan }) => stepsIn(plan).filter(({ call }) => call === 'Tensor.from_values'))
    .map(({ args }) => args[1].reduce((count, length) => count * length));
  expect(Math.max(...counts)).toBeGreaterThan(300);
  expect(Math.max(...counts)).toBeLessThan(2000);
});

/** Modern with one method replaced while a program runs, and the smallest program that shows it. */
async function caught(name, wrong, suits) {
  const right = modern.Tensor.prototype[name];
  const faulty = {
    ...subject,
    run(steps) {
      modern.Tensor.prototype[name] = function (...args) {
        return wrong(this, (tensor = this) => right.apply(tensor, args));
      };
      const trace = subject.run(steps);
      modern.Tensor.prototype[name] = right;
      return trace;
    },
  };
  const pair = { first: reference, second: faulty, legacy: reference };
  const group = groups.find(
    ({ records, wishes }) => records.some(({ id }) => id === `Tensor.${name}`) && suits(wishes),
  );
  const [{ plan }] = programsOf(draw, {
    ...group,
    records: group.records.filter((record) => record.name === name),
  });
  const { finding } = await judge(pair, plan);
  expect(finding?.difference.aspect).toBe('value');
  const refind = async (smaller) => (await judge(pair, smaller)).finding;
  return stepsIn(
    (await shrink({ plan, finding }, refind, { ledger: ourLedger, shrinkers: allShrinkers })).plan,
  );
}

const sizeOf = (tensor) => tensor.storage().size();
const isLargestFloat = ({ dtype, size }) => dtype === 'Float' && size.elements > 2 ** 17;

test.each(['Sum', 'Norm', 'Max', 'Min'])(
  'a long Float %s that leaves out one element shows, and shrinks to the threshold',
  async (name) => {
    const steps = await caught(
      name,
      (tensor, right) => right(sizeOf(tensor) > 1024 ? tensor.flatten().get([':-1']) : tensor),
      isLargestFloat,
    );
    expect(steps.map(({ call }) => call)).toEqual(['Tensor.from_values', name]);
    expect(steps[0].args[1]).toEqual([1025]);
    expect(toCode(steps).join('\n').length).toBeLessThan(400);
  },
);

test('a fault from rank 7 on shrinks to rank 7', async () => {
  const steps = await caught(
    'contiguous',
    (tensor, right) => (tensor.shape().length < 7 ? right() : right().Mul(2)),
    ({ dtype, size }) => dtype === 'Double' && size.rank === 10,
  );
  expect(steps[0].args[1]).toHaveLength(7);
});

test('a long sum that rounds is left open, and an exact one is judged', async () => {
  const sumOf = (step) => [
    {
      as: 'a',
      call: 'Tensor.from_values',
      args: ['Float', [5000], { dtype: 'Float', count: 5000, seed: 1, span: 8, first: -3.5 * step, step }],
    },
    { as: 'b', on: 'a', call: 'Sum' },
  ];
  const agreement = async (steps) =>
    agreementOf(steps, (await reference.run(steps)).observations, (await subject.run(steps)).observations);
  expect(await agreement(sumOf(0.1))).toEqual({ steps: 1, stopped: 'undefined' });
  expect(await agreement(sumOf(0.25))).toEqual({ steps: 2 });
});
