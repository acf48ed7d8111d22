import { findingAt } from '../analysis/declarations.js';
import { lookUpsById } from '../analysis/dtype-ids.js';
import type { Sources } from '../sources.js';
import type { Finding, MigrationStep } from '../step.js';

const entry = 'legacy/torch.ts';

const tablesById = (sources: Sources): Finding[] =>
  lookUpsById(sources).map((use) =>
    findingAt(
      use,
      `${use.source.textOf(use.node)} is a table indexed by a dtype's id. Ask the dtype's record.`,
    ),
  );

const code = `
import assert from 'node:assert/strict';
import * as plain from '../legacy/index.js';
import * as design from '../legacy/torch.js';
import { runBetween } from '../parity/run/request.js';
import { designSubject } from '../parity/subjects/design.js';
import { legacySubject } from '../parity/subjects/legacy.js';
import { describeParity } from '../parity/text/parity.js';
import { live_allocations } from '../torch/index.js';

const { Tensor, Type } = design;
const makers = [
  () => new Tensor([2]), () => Tensor.from_values(Type.Double, [2], [1, 2]),
  () => design.zeros([2]), () => design.ones([2]), () => design.eye(2), () => design.arange(0, 2),
  () => Tensor.Load(plain.ones([2]).Save()), () => Tensor.Fromfile(plain.ones([2]).Tofile(), Type.Double),
];
for (const make of makers) {
  const [scope, before] = [new design.Scope(), live_allocations()];
  make();
  assert.ok(live_allocations() > before, \`PyTorch does not hold the tensor of \${make}.\`);
  scope[Symbol.dispose]();
}

const subject = designSubject({ ...design, live_allocations }, { name: '${entry}', resolves: 'all' });
const report = await runBetween(await legacySubject(), subject, { seed: 10, runs: 150, sweep: false });
assert.ok(report.holds, describeParity(report));
`;

export const pytorchBridge: MigrationStep = {
  title: 'Bridge to PyTorch',
  why: 'A back end with no Storage can hold every tensor only once the makers and loaders ask its factory.',
  patch: '10-pytorch-bridge.patch',
  resolves: [
    'file-cut-short',
    'file-too-long',
    'file-prefix',
    'file-of-2026',
    'arange-counts-by-remainder',
    'arange-rounds-integers',
  ],
  probes: [
    {
      claim: 'A tensor held by real PyTorch passes parity',
      run: true,
      needs: 'pytorch',
      where: () => ({ file: entry }),
      code: ({ files }) =>
        files.some(({ path }) => path === entry)
          ? code
          : { message: `Add ${entry}, which exports the whole API with its tensors made by torchFactory.` },
    },
  ],
  structure: [{ claim: "No table is indexed by a dtype's id", find: tablesById }],
};
