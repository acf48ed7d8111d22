import { lineagesIn } from '../analysis/classes.js';
import { findingAt, nameOf, withNames } from '../analysis/declarations.js';
import { isCalled, lookUpsById } from '../analysis/dtype-ids.js';
import { dtypesNamedIn } from '../analysis/dtypes-named.js';
import { lastName, namedCallables } from '../analysis/functions.js';
import { typeExpander } from '../analysis/types.js';
import { descendants, type Sources } from '../sources.js';
import type { Finding, MigrationStep } from '../step.js';
import { whereClass } from './probe-text.js';

const advice = 'Take a TensorBase, and derive the operation from its dtype record.';

/** Functions that lay a typed array over an argument of any type. */
function voidPointers(sources: Sources): Finding[] {
  const expand = typeExpander(sources);
  return namedCallables(sources)
    .filter((found) => {
      const untyped = found.node.params
        .filter((parameter) => expand(parameter).some(({ type }) => type === 'TSAnyKeyword'))
        .map((parameter) => nameOf(parameter, found));
      return descendants(found.node).some(
        (node) =>
          node.type === 'NewExpression' &&
          dtypesNamedIn(node.callee).length > 0 &&
          node.arguments.slice(0, 1).some((memory) => untyped.includes(lastName(memory) ?? '')),
      );
    })
    .map((found) => findingAt(found, `${found.name} reinterprets memory that has no type. ${advice}`));
}

function kernelTables(sources: Sources): Finding[] {
  const ofFunctions = withNames(sources.all('VariableDeclarator'))
    .filter(({ node }) => descendants(node).some(({ type }) => type === 'TSFunctionType'))
    .map(({ name }) => name);
  const uses = lookUpsById(sources).filter(
    (use) => isCalled(use) || ofFunctions.includes(lastName(use.node.object) ?? ''),
  );
  return uses
    .filter(({ node }) => !uses.some((outer) => outer.node.object === node))
    .map((use) => findingAt(use, `${use.source.textOf(use.node)} picks code by a dtype's id. ${advice}`));
}

/** Fewer subclasses than this are no class for each dtype, whatever dtypes they mention. */
const leastBoxes = 4;

function boxes(sources: Sources): Finding[] {
  const ofOneDtype = lineagesIn(sources).filter(
    ([own, parent]) => parent && dtypesNamedIn(own.node).length === 1,
  );
  return ofOneDtype
    .filter((lineage) => ofOneDtype.filter((other) => other.at(-1) === lineage.at(-1)).length >= leastBoxes)
    .map(([own]) =>
      findingAt(own, `${own.name} holds a value of one dtype. Let Scalar compute with the dtype's record.`),
    );
}

export const consumers: MigrationStep = {
  title: 'Have the functions take the interfaces',
  why: 'Arithmetic still reaches past TensorBase for a pointer, and picks its kernel from a table of dtype pairs.',
  patch: '09-consumers.patch',
  resolves: [
    'complexfloat-product',
    'bool-over-complexdouble',
    'float-mod-double',
    'divide-by-reciprocal',
    'int32-mod-uint16',
    'int64-over-int16-in-place',
    'complexfloat-narrows-double',
    'promotion',
    'unitensor-promotion',
    'linalg-promotion',
    'bool-plus-uint16-in-place',
    'negative-with-unsigned',
    'scalar-narrows-operands',
    'extreme-starts-wrong',
    'trace-reads-off-diagonal',
    'unitensor-trace-reads-off-diagonal',
    'in-place-leaves-views',
  ],
  replaces: [
    {
      job: 'Elementwise functions',
      deleted: /linalg\/(arithmetic|loops|op|slips|unary)/,
      adopted: [
        'modern/functions/elementwise.ts',
        'modern/iterator/tensor-iterator.ts',
        'modern/webgpu/gpu-kernels.ts',
      ],
    },
    { job: 'Products', deleted: /contraction|matmul/, adopted: ['modern/functions/products.ts'] },
    { job: 'Reductions', deleted: /reduction/, adopted: ['modern/functions/reductions.ts'] },
    {
      job: 'Arithmetic on one value',
      deleted: /\/scalar\/|utils\/complex/,
      adopted: ['modern/dtype/operations.ts', 'modern/dtype/promotion.ts', 'modern/dtype/constant.ts'],
    },
    { job: 'Casts', deleted: /cast-cpu|convert/, adopted: ['modern/dtype/cast.ts'] },
    {
      job: 'Reaching the elements',
      deleted: /storage\/elements/,
      adopted: ['modern/tensor/tensor-base.ts', 'modern/functions/elements.ts'],
    },
  ],
  probes: [
    {
      claim: 'Exp and the rest run on a tensor of nested arrays',
      run: true,
      where: whereClass('Tensor'),
      code: `
import assert from 'node:assert/strict';
import { tensorFactory } from '../examples/backends/nested-arrays.js';
import { Device, Tensor, Type } from '../legacy/index.js';

const calls: ((x: Tensor) => unknown)[] = [
  (x) => x.Exp(), (x) => x.Abs(), (x) => x.Pow(2), (x) => x.Conj(), (x) => x.neg(),
  (x) => x.Add(x), (x) => x.Sub(1), (x) => x.Mul(x), (x) => x.rDiv(8), (x) => x.Mod(2), (x) => x.Cpr(x),
  (x) => x.Add_(x), (x) => x.Div_(4), (x) => (x.slice_Mul_([0], 3), x),
  (x) => x.Sum(), (x) => x.Max(), (x) => x.Min(), (x) => x.Norm(), (x) => x.Trace(0, 1),
  (x) => x.Matmul(x), (x) => x.Tensordot(x, [0], [1]),
  (x) => x.get([':', 1]), (x) => (x.append(x.get([0])), x), (x) => x.print(), (x) => x.Save(),
];

function answer(call: (x: Tensor) => unknown, x: Tensor): unknown {
  for (const [place, value] of [1, -2, 0.5, 4].entries()) x.set_at([place >> 1, place & 1], value);
  const result = call(x.permute([1, 0]));
  return result instanceof Tensor ? [result.dtype(), result.shape(), result.to_vector()] : result;
}

for (const call of calls) {
  const nested = new Tensor([2, 2], Type.Double, Device.cpu, tensorFactory);
  assert.deepEqual(answer(call, nested), answer(call, new Tensor([2, 2])), \`\${call} differs on nested arrays.\`);
}
`,
    },
  ],
  structure: [
    {
      claim: 'Void pointers, kernel tables and boxes for each dtype are gone',
      find: (sources) => [voidPointers, kernelTables, boxes].flatMap((find) => find(sources)),
    },
  ],
};
