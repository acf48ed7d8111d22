import { once } from 'node:events';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { Double, Tensor as PlainTensor, TypedTensor } from '../../modern/node.js';
import {
  arange,
  callTorch,
  closeTorch,
  fromTorch,
  live_allocations,
  ones,
  Scalar,
  Scope,
  Tensor,
  Type,
  torchFactory,
  torchInfo,
  toTorch,
  zeros,
} from '../../torch/index.js';
import { TorchMemory } from '../../torch/memory.js';
import { Session } from '../../torch/session.js';
import { needs, posix } from '../needs.js';

needs(torchInfo);
afterAll(closeTorch);

function caught(body) {
  try {
    body();
  } catch (error) {
    return error;
  }
  return expect.unreachable();
}

describe('a tensor in PyTorch', () => {
  test('has no Storage, and shows what PyTorch writes through a view of it', () => {
    const a = zeros([2, 3]);
    expect(caught(() => a.storage()).name).toBe('UnsupportedError');
    callTorch('Tensor.copy_', [a.permute([1, 0]), arange(0, 6).reshape([3, 2])]);
    expect(a.to_vector()).toEqual([0, 2, 4, 1, 3, 5]);
  });

  test("has PyTorch's own strides after layout calls, however many", () => {
    let view = arange(0, 24).reshape([2, 3, 4]);
    for (let turn = 0; turn < 20; turn++) {
      view = view.permute([1, 2, 0]);
      const strides = callTorch('Tensor.stride', [view]).map((stride) => Number(stride.to_vector()[0]));
      expect(strides).toEqual(view.base().layout.strides);
    }
  });

  test('is computed on without any element coming to Node', () => {
    const a = arange(1, 10).reshape([3, 3]);
    const read = vi.spyOn(TorchMemory.prototype, 'read');
    const b = a.permute([1, 0]).contiguous().Add(a).Matmul(a).astype(Type.Int32).Mod(7n);
    b.set([[2, 0], '::-1'], b.get(['0:2']));
    const results = [b.Sum(), b.Max(), b.Norm(), b.Trace(0, 1), b.Exp(), b.Pow(2), b.Tensordot(a, [0], [1])];
    expect(read).not.toHaveBeenCalled();
    results[0].to_vector();
    expect(read).toHaveBeenCalledOnce();
    read.mockRestore();
  });

  test('moves both ways with its layout, in more than one chunk of the pipe', () => {
    const values = Array.from({ length: 60_000 }, (_, i) => 2n ** 62n - BigInt(i));
    const plain = PlainTensor.from_values(Type.Int64, [200, 300], values).permute([1, 0]);
    const back = fromTorch(toTorch(plain).Add(1n));
    expect(back.is_contiguous()).toBe(false);
    expect(back.storage().to_vector()).toEqual(values.map((value) => value + 1n));
  });

  test('can be written through a reversed view of the typed API', () => {
    const a = TypedTensor.zeros(Double, [2, 3], { factory: torchFactory });
    Tensor.from_base(a.slice('::-1', '::-2').untyped().base()).Add_(arange(1, 5).reshape([2, 2]));
    expect(a.untyped().to_vector()).toEqual([4, 0, 3, 2, 0, 1]);
  });

  test('divides by the true value of a Uint64 that PyTorch cannot hold', () => {
    const a = Tensor.from_values(Type.Int64, [2], [-(2n ** 63n), 7n]);
    expect(a.Div(new Scalar(2n ** 63n, Type.Uint64)).to_vector()).toEqual([-1n, 0n]);
  });

  test.each(['Uint16', 'Uint32', 'Uint64'])('is refused in %s, by name', (name) => {
    expect(caught(() => ones([2]).astype(Type[name]))).toMatchObject({
      name: 'UnsupportedError',
      message: expect.stringMatching(`^Tensor.astype: PyTorch .* cannot compute in ${name}\\.`),
    });
  });
});

describe('callTorch', () => {
  test('passes keywords and numbers exactly, and gives every tensor of the result', () => {
    const a = Tensor.from_values(Type.Double, [2, 2], [0, 3, 4, 0]);
    expect(callTorch('linalg.svd', [a], { full_matrices: false })[1].to_vector()).toEqual([4, 3]);
    const [filled] = callTorch('Tensor.new_tensor', [a, [0.1, -0, NaN, -Infinity]]);
    expect(filled.to_vector()).toEqual([0.1, -0, NaN, -Infinity]);
    expect(callTorch('tensor', [2n ** 62n + 1n])[0].to_vector()).toEqual([2n ** 62n + 1n]);
  });

  test("throws Python's exception as ours, with it as the cause", () => {
    const error = caught(() => callTorch('linalg.inv', [zeros([2, 2])]));
    expect(error.message).toMatch(/^torch\.linalg\.inv: .*singular/);
    expect(error.cause.name).toMatch(/LinAlgError/);
    expect(error.cause.stack).toMatch(/^Traceback.*commands\.py/s);
  });

  test("emits Python's warning as ours, with it as the cause", async () => {
    const emitted = once(process, 'warning');
    expect(callTorch('range', [1, 3])[0].to_vector()).toEqual([1, 2, 3]);
    const [warning] = await emitted;
    expect(warning).toMatchObject({ name: 'TorchWarning', cause: { name: 'UserWarning' } });
    expect(warning.message).toMatch(/^torch\.range: .*deprecated/);
  });

  test.each([
    ['no_such', [], /has no attribute 'no_such'/],
    ['zeros', [0], /cannot be empty/],
    ['sin', [new PlainTensor([1])], /Copy it there with toTorch/],
    ['sin', [{}], /an object is not a tensor/],
    ['get_default_dtype', [], /returned dtype, not tensors/],
  ])('refuses %s of %j', (name, args, message) => {
    expect(() => callTorch(name, args)).toThrow(message);
  });
});

describe('lifetime', () => {
  test('a Scope frees in Python all but what it keeps', () => {
    // A finalizer of an earlier test could only run between tests, since this one never yields.
    const before = live_allocations();
    let kept: Tensor;
    {
      using scope = new Scope();
      const a = ones([2, 2], Type.Int32);
      expect(() => a.Div(0n)).toThrow(/^Tensor\.Div: cannot divide an integer by zero/);
      kept = scope.keep(callTorch('cumsum', [a.Add(a), 0])[0]);
      expect(live_allocations()).toBe(before + 3);
    }
    expect(live_allocations()).toBe(before + 1);
    expect(kept.to_vector()).toEqual([2n, 2n, 4n, 4n]);
  });

  test.runIf(posix)('a process killed in mid-call gives an error, and the next tensor a new process', () => {
    const a = ones([2]);
    const { pid } = torchInfo();
    const request = Session.prototype.request;
    vi.spyOn(Session.prototype, 'request').mockImplementationOnce(function (...args) {
      process.kill(pid, 'SIGKILL');
      return request.apply(this, args);
    });
    expect(() => a.Add(1)).toThrow(/^Tensor\.Add: PyTorch's tensors are lost.*killed by SIGKILL/);
    expect(ones([2]).Sum().to_vector()).toEqual([2]);
    expect(torchInfo().pid).not.toBe(pid);
    expect(() => ones([2]).Add(a)).toThrow(/killed by SIGKILL/);
    expect(() => callTorch('sin', [a])).toThrow(/was lost/);
  });
});
