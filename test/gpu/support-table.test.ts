import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { linalgOver } from '../../linalg/index.js';
import * as modern from '../../modern/index.js';
import { builtinDtypes, Device, type Dtype, gpuStatistics, Scope, Tensor, Type } from '../../modern/index.js';
import { startProfile } from '../../profiler/index.js';
import { packageRoot } from '../../support/package-root.js';
import { needsGpu } from '../needs.js';

needsGpu();

const page = readFileSync(join(packageRoot, 'docs/devices.md'), 'utf8');
const rows = [...page.matchAll(/^\| (`.*`) \| (.*) \| (shader|CPU|view) \|$/gm)].flatMap(
  ([, calls, dtypes, runsAs]) =>
    calls.split(' ').map((call) => ({ call: call.replaceAll('`', ''), dtypes, runsAs })),
);

const kindNames = {
  complex: 'complex',
  float: 'float',
  signed: 'integer',
  unsigned: 'integer',
  bool: 'Bool',
};
const covers = (dtypes: string, { kind }: Dtype) => dtypes === 'all' || dtypes.includes(kindNames[kind]);

/** The arguments of a call on `x`, a permuted 2 x 2 tensor. Calls not listed take `x` or nothing. */
function argumentsFor(call: string, x: Tensor): unknown[] {
  const row = x.get([0]);
  const table: Record<string, unknown[]> = {
    fill: [1],
    astype: [x.dtype() === Type.ComplexDouble ? Type.ComplexFloat : Type.ComplexDouble],
    reshape: [[4]],
    permute: [[1, 0]],
    get: [[[1, 0]]],
    set: [[[1, 0]], x],
    slice_Add: [[0], row],
    slice_Mul: [[0], row],
    append: [row],
    rSub: [true],
    rDiv: [true],
    Tensordot: [x, [0], [1]],
    Trace: [0, 1],
    Pow: [2],
    at: [[0, 1]],
    set_at: [[0, 1], 1],
    to: [Device.cpu],
  };
  return (
    table[call.replace(/_$/, '')] ??
    (/^(Add|Sub|Mul|Div|Mod|Cpr|Matmul|same_data|equals|allclose)/.test(call) ? [x] : [])
  );
}

const linalg = linalgOver(modern);

function linalgArgumentsFor(call: string, x: Tensor): unknown[] {
  const row = x.get([0]);
  if (call === 'Lanczos') return [(state: Tensor) => state.Add(state), row];
  if (call === 'Svd_truncate') return [x, 1];
  return /Outer|Vectordot/.test(call) ? [row, row] : /Kron|Dot/.test(call) ? [x, x] : [x];
}

async function observe(call: string, dtype: Dtype): Promise<string> {
  using _scope = new Scope();
  const matrix = Tensor.from_values(dtype, [2, 2], [1, 2, 3, 4], Device.gpu).permute([1, 0]);
  const x = call === 'item' ? matrix.get([0, 0]) : matrix;
  const [owner, name] = call.startsWith('linalg.') ? [linalg, call.split('.')[1]] : [x, call];
  const args = call === 'item' ? [] : (owner === x ? argumentsFor : linalgArgumentsFor)(name, x);
  const before = gpuStatistics().dispatches;
  using running = startProfile();
  await Reflect.apply(Reflect.get(owner, name), owner, args);
  if (running.stop().events.some(({ kind }) => kind === 'transfer')) return 'CPU';
  return gpuStatistics().dispatches > before ? 'shader' : 'view';
}

test.each(rows)('$call of $dtypes dtypes runs as: $runsAs', async ({ call, dtypes, runsAs }) => {
  const covered = builtinDtypes.filter((dtype) => covers(dtypes, dtype));
  expect(covered).not.toEqual([]);
  for (const dtype of covered) expect(await observe(call, dtype), dtype.name).toBe(runsAs);
});

test('the table has every call of Tensor that touches elements, and of linalg on tensors', () => {
  const facts = ['constructor', 'base', 'dtype', 'device', 'rank', 'shape', 'is_contiguous'];
  const calls = Object.getOwnPropertyNames(Tensor.prototype).filter((name) => !facts.includes(name));
  const ofLinalg = Object.keys(linalg).flatMap((name) => (name === 'Contract' ? [] : `linalg.${name}`));
  expect(new Set(rows.map(({ call }) => call))).toEqual(new Set([...calls, ...ofLinalg]));
});
