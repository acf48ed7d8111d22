import { describe, expect, test } from 'vitest';
import * as legacy from '../../legacy/index.js';
import * as modern from '../../modern/index.js';
import { ourLedger } from '../../parity/ledger/index.js';
import { planOf } from '../../parity/ledger/plan.js';
import { judge } from '../../parity/run/judge.js';
import { replayPrograms } from '../../parity/run/replay.js';
import { designSubject } from '../../parity/subjects/design.js';

// Legacy makes this sum a Uint32, and from step 9 on it is an Int32.
const sumOf = (left: number) => [
  { as: 'a', call: 'Tensor.from_values', args: ['Uint32', [1], [left]] },
  { as: 'b', call: 'Tensor.from_values', args: ['Int16', [1], [1]] },
  { as: 'c', on: 'a', call: 'Add', args: [{ ref: 'b' }] },
];
const steps = sumOf(6);

/** Gives 8 for the sum, in the design's own dtype. */
function offByOne(design, resolves) {
  const subject = designSubject(design, { name: 'yours', resolves });
  const run = async () => {
    const [right, wrong] = [await subject.run(steps), await subject.run(sumOf(7))];
    return { ...right, observations: right.observations.with(2, wrong.observations[2]) };
  };
  return { ...subject, run };
}

describe('a wrong value is shown as such, and not as a promotion that the step may or may not have', () => {
  const old = designSubject(legacy, { name: 'legacy', resolves: [] });
  const ownValue = { aspect: 'value', left: '7', right: '8' };

  test('in a generated program', async () => {
    const { finding } = await judge(
      { first: old, second: offByOne(legacy, []), legacy: old },
      planOf(steps, ourLedger),
    );
    expect(finding).toMatchObject({ sides: ['legacy', 'yours'], difference: ownValue });
  });

  test.each([
    ['before', legacy],
    ['after', modern],
  ])('in a recording, %s the promotion is mended', async (_, design) => {
    const [recorded, right] = [
      await old.run(steps),
      await designSubject(modern, { name: 'modern' }).run(steps),
    ];
    const marked = steps.map((step, index) => ({ ...step, expect: recorded.observations[index] }));
    const program = {
      id: 'sum',
      steps: marked.with(2, { ...marked[2], departs: 'promotion', right: right.observations[2] }),
    };
    const { failures } = await replayPrograms(offByOne(design, []), new Map([['file', [program]]]), 'either');
    expect(failures).toMatchObject([{ difference: ownValue }]);
  });
});
