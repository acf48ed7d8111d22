import { expect, test } from 'vitest';
import { checklist } from '../../migration/checklist.js';
import { Inspection } from '../../migration/gates/inspection.js';
import { referenceTree } from '../../migration/series.js';
import { steps } from '../../migration/steps/index.js';
import '../migration/fixtures.js';

test.each(checklist())('the gate of step $step fails on the step before', async ({ step }) => {
  const own = steps[step - 1];
  const inspection = await Inspection.of(referenceTree(step - 1), [own]);
  expect(inspection.types().obstacles).toEqual([]);
  const broken = (await inspection.probes(1)).obstacles.map(({ against }) => against);
  for (const { claim } of [...own.probes, ...own.structure]) expect(broken).toContain(claim);
});
