import { expect, test } from 'vitest';
import { checklist, resolvedBy } from '../../migration/checklist.js';
import { Inspection } from '../../migration/gates/inspection.js';
import { referenceTree } from '../../migration/series.js';
import { steps } from '../../migration/steps/index.js';
import { ledgerEntries } from '../../parity/ledger/index.js';
import { openSubject } from '../../parity/subjects/open.js';
import './fixtures.js';

test.each(checklist())('the gate of step $step fails on the step before', async ({ step }) => {
  const own = steps[step - 1];
  const inspection = await Inspection.of(referenceTree(step - 1), [own]);
  expect(inspection.types().obstacles).toEqual([]);
  const broken = (await inspection.probes(1)).obstacles.map(({ against }) => against);
  for (const { claim } of [...own.probes, ...own.structure]) expect(broken).toContain(claim);
});

test('every ledger entry is resolved by exactly one step', () => {
  expect(
    checklist()
      .flatMap(({ resolves }) => resolves)
      .sort(),
  ).toEqual(ledgerEntries.map(({ id }) => id).sort());
});

test('a step is a subject that answers for the entries resolved so far', async () => {
  const subject = await openSubject('step-9');
  expect(subject.resolves).toEqual(resolvedBy(9));
  const { observations } = await subject.run([
    { as: 'a', call: 'Tensor.from_values', args: ['Int32', [2], [3, 4]] },
  ]);
  expect(observations).toMatchObject([{ changed: { a: { values: [3, 4] } } }]);
});
