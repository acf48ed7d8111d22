// Each of modern's fast paths is made to spoil one number, and parity's large programs have to notice.
import { expect, test, vi } from 'vitest';
import { systemRoutines } from '../../lapack/system/find.js';
import * as modern from '../../modern/node.js';
import { calls } from '../../parity/calls/index.js';
import { focusOf } from '../../parity/generate/focus.js';
import { Schedule } from '../../parity/generate/schedule.js';
import { judge } from '../../parity/run/judge.js';
import { arenaDesign } from '../../parity/subjects/arena.js';
import { designSubject } from '../../parity/subjects/design.js';
import { reference } from '../../parity/subjects/reference.js';

const { fault, unzeroed, spoil, after } = vi.hoisted(() => {
  const fault = { path: undefined };
  const unzeroed = new WeakSet();
  const { Buffer } = process.getBuiltinModule('node:buffer');
  const { allocUnsafeSlow } = Buffer;
  Buffer.allocUnsafeSlow = (size) => {
    const bytes = allocUnsafeSlow(size);
    unzeroed.add(bytes.buffer);
    return bytes;
  };
  return {
    fault,
    unzeroed,
    spoil(path, { lanes, offset = 0 }) {
      if (path === fault.path) lanes[offset] = 2 * lanes[offset] + 1;
    },
    /** The module, in which `then` sees the result and the arguments of each call of one function. */
    after: (name, then) => async (load) => {
      const module = await load();
      const watched = (...args) => {
        const result = module[name](...args);
        then(result, ...args);
        return result;
      };
      return { ...module, [name]: watched };
    },
  };
});

vi.mock('../../modern/simd/elementwise.js', (load) =>
  after('simdWalk', (ran, { dtypes }, _shape, [out, first, second]) => {
    const copy = first.strides.every((stride) => stride === 0)
      ? 'fill'
      : Math.abs(first.strides.at(-1)) > 1 && out.strides.at(-1) === 1
        ? 'transpose'
        : 'copy';
    if (ran) spoil(`SIMD ${second ? 'arithmetic' : dtypes[0] === dtypes[1] ? copy : 'cast'}`, out);
  })(load),
);
vi.mock('../../modern/simd/sum.js', (load) =>
  after('simdSum', (taken, lanes, _terms, _count, squares) => {
    if (taken > 0) spoil(squares ? 'SIMD norm' : 'SIMD sum', { lanes });
  })(load),
);
vi.mock('../../modern/simd/matmul.js', (load) =>
  after('simdMatmul', (ran, _dtype, out) => ran && spoil('SIMD product', out))(load),
);
vi.mock('../../lapack/system/find.js', async (load) => {
  const routines = (await load()).systemRoutines();
  const tunedProduct = (complex, out, ...rest) => {
    routines.tunedProduct(complex, out, ...rest);
    spoil('BLAS product', out);
  };
  const watched = routines?.tunedProduct ? { ...routines, tunedProduct } : routines;
  return { systemRoutines: () => watched };
});
vi.mock('../../unitensor/tile.js', async (load) => {
  const { moveTile } = await load();
  return {
    moveTile(host, gathers, block, tiling, lanes, offset, stride) {
      const copy = (shape, target, source) => {
        host.copy(shape, target, source);
        spoil('large tile', target);
      };
      moveTile({ ...host, copy }, gathers, block, tiling, lanes, offset, stride);
      if (gathers) spoil('gathered sector', { lanes, offset });
      else spoil('scattered sector', block);
    },
  };
});
vi.mock('../../unitensor/host.js', (load) =>
  after('multiplyOnHost', (blocks) => {
    if (blocks?.length > 1) spoil('planned contraction', { lanes: blocks[0].base().memory.data() });
  })(load),
);
vi.mock('../../modern/iterator/overwrite.js', (load) =>
  after('overwrite', (_, _work, out) => {
    const lanes = out.memory.data();
    if (unzeroed.has(lanes.buffer)) spoil('unzeroed result', { lanes });
  })(load),
);

const subjects = {
  modern: designSubject(modern, { name: 'modern', resolves: 'all' }),
  'modern-arena': designSubject(arenaDesign(), { name: 'modern-arena', resolves: 'all' }),
};

/** Whether a default run's large programs of this call find a difference that only the fault makes. */
async function notices(path, subject, call) {
  const focus = focusOf({ calls: [call], dtypes: ['Double', 'Float'] }, calls);
  const pair = { first: reference, second: subjects[subject], legacy: reference };
  for (const { plan } of new Schedule(1, undefined, { focus }).large(() => focus.records)) {
    fault.path = path;
    const { finding } = await judge(pair, plan);
    fault.path = undefined;
    if (finding) return (await judge(pair, plan)).finding === undefined;
  }
  return false;
}

test.each([
  ['SIMD arithmetic', 'modern-arena', 'Tensor.Add'],
  ['SIMD transpose', 'modern-arena', 'Tensor.contiguous'],
  ['SIMD cast', 'modern-arena', 'Tensor.astype'],
  ['SIMD fill', 'modern-arena', 'Tensor.fill'],
  ['SIMD sum', 'modern-arena', 'Tensor.Sum'],
  ['SIMD arithmetic', 'modern', 'Tensor.Add'],
  ['SIMD transpose', 'modern', 'Tensor.contiguous'],
  ['SIMD cast', 'modern', 'Tensor.astype'],
  ['SIMD sum', 'modern', 'Tensor.Sum'],
  ['SIMD norm', 'modern', 'Tensor.Norm'],
  ['SIMD product', 'modern', 'Tensor.Matmul'],
  ['unzeroed result', 'modern', 'Tensor.Add'],
  ['planned contraction', 'modern', 'UniTensor.contract'],
  ['gathered sector', 'modern', 'UniTensor.contract'],
  ['scattered sector', 'modern', 'UniTensor.contract'],
  ['large tile', 'modern', 'UniTensor.contract'],
])('a fault in the %s of %s shows in %s', async (path, subject, call) => {
  expect(await notices(path, subject, call)).toBe(true);
});

test.runIf(systemRoutines()?.tunedProduct)("a fault in a product by the system's BLAS shows", async () => {
  expect(await notices('BLAS product', 'modern', 'Tensor.Matmul')).toBe(true);
});
