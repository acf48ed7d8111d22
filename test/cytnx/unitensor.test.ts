import { expect, test } from 'vitest';
import { compareSnapshots, exactly } from '../../parity/compare/snapshots.js';
import { reference } from '../../parity/subjects/reference.js';
import { openSubject } from '../../subjects/open.js';
import { runRequest } from '../../subjects/request.js';
import { cytnx, findPython } from '../../support/python.js';
import { needs } from '../needs.js';
import { alteredCytnx } from './altered.js';

needs(() => findPython(cytnx));

const spin = (type) => ({ type, qnums: [[1], [-1]], degs: [1, 2], syms: ['U1'] });
const plain = (dim) => ({ type: 'REG', dim });
const make = (as, call, ...args) => ({ as, call, args });
const change = (on, call, ...args) => ({ on, call, args });
const derive = (as, on, call, ...args) => ({ as, on, call, args });

test('Cytnx and the reference agree on a program of the calls that it gets right', async () => {
  const steps = [
    make('a', 'UniTensor', [2, 3, 2].map(plain), ['i', 'j', 'k'], 1, 'ComplexDouble'),
    change('a', 'normal_', 1, 2, 7),
    derive('b', 'a', 'Dagger'),
    derive('c', 'a', 'Sub_by_label', { ref: 'b' }),
    derive('d', 'c', 'Inv', 0.5),
    change('d', 'uniform_', -1, 1, 4294967295),
    change('d', 'relabel_some_', [1], ['z']),
    change('d', 'truncate_', 1, 2),
    change('d', 'combineBonds', ['k', 'i'], false),
    change('d', 'reshape_', [4, -1], 1),
    make('e', 'UniTensor.diagonal', [spin('IN'), spin('OUT')], ['p', 'q'], 1, 'Double'),
    change('e', 'set_at', [2], { dtype: 'Double', value: 3 }),
    change('e', 'Save'),
    derive('f', 'e', 'normalize'),
    derive('g', 'f', 'to_dense'),
    derive('h', 'g', 'to_dense'),
    derive('i', 'g', 'Dagger'),
    { call: 'Bond.combineBond', args: [spin('IN'), [spin('IN')], true] },
  ];
  const subject = await openSubject('cytnx', { timeoutSeconds: 60 });
  const [right, seen] = await Promise.all([reference, subject].map((each) => each.run(steps))).finally(
    subject.close,
  );
  for (const [index, { as, on, call }] of steps.entries()) {
    const [expected, found] = [right, seen].map(({ observations }) => observations[index]);
    expect([expected.error, found.error, found.unsupported, found.result], call).toEqual([
      undefined,
      undefined,
      undefined,
      expected.result,
    ]);
    if (expected.changed === undefined) continue;
    const name = as ?? on;
    const strictness = { ...exactly, allowance: () => 1e-12 };
    expect(
      compareSnapshots(name, expected.changed[name], found.changed[name], strictness) ?? 'near',
      call,
    ).toBe('near');
  }
});

test('faults in a second build are regressions', async () => {
  const faulty = alteredCytnx(`
@replaces(UniTensor, "Dagger")
def _(old, x):
    return old(x).Conj()

@replaces(UniTensor, "Inv")
def _(old, x, clip):
    return old(x)

@replaces(cytnx.Bond, "combineBond")
def _(old, bond, others, is_grp):
    return old(bond, others, True)`);
  const calls = ['Bond.combineBond', 'UniTensor.Dagger', 'UniTensor.Inv'];
  const options = {
    seed: 1,
    calls,
    dtypes: ['ComplexDouble'],
    sweep: false,
    runs: 40,
    mostElements: 50,
    keepGoing: true,
  };
  const { failures } = await runRequest('cytnx', faulty.name, options);
  expect(failures.map(({ group }) => group).sort()).toEqual(
    calls.map((id) => `regression: ${id} gives a wrong value`),
  );
}, 120_000);
