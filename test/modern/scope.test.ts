import { expect, test } from 'vitest';
import files, { storageFactory } from '../../examples/backends/file-storage.js';
import {
  Device,
  Double,
  narrow,
  Scope,
  type Tensor,
  TensorIterator,
  Type,
  zeros,
} from '../../modern/node.js';
import { registerDevice } from '../../modern/storage/devices.js';

// File storages stand for any memory that has to be freed.
const { arange, live_allocations: live } = files;

test('a scope frees what was made in it, but for what it keeps', () => {
  const before = live();
  {
    using _outer = new Scope();
    let kept: Tensor[];
    let lost: Tensor;
    {
      using inner = new Scope();
      lost = arange(0, 4);
      kept = inner.keep([lost.Add(1).reshape([2, 2]), lost.Mul(2)]);
    }
    expect(live()).toBe(before + 2);
    expect(kept.map((tensor) => tensor.Sum().item().value())).toEqual([10, 12]);
    expect(() => lost.to_vector()).toThrow('Tensor.to_vector: its memory was freed when its Scope ended');
  }
  expect(live()).toBe(before);
});

test('memory that an outer variable shows, or gets in place, survives', () => {
  using _outer = new Scope();
  const x = arange(0, 4, 1, Type.Int32).reshape([2, 2]);
  const view = x.permute([1, 0]);
  {
    using _inner = new Scope();
    narrow(x.Mul_(0.5), Double).row(0).fill(9);
    view.reshape([4]);
  }
  expect(x.to_vector()).toEqual([9, 9, 1, 1.5]);
  expect(view.to_vector()).toEqual([0, 2, 1, 3]);
});

test('temporaries, refused results and memory left behind go at once', () => {
  using _scope = new Scope();
  const x = files.Tensor.from_values(Type.Int32, [2, 2], [1, 2, 3, 4]);
  const before = live();
  for (let round = 0; round < 20; round++) {
    x.permute_([1, 0]).contiguous_().Div_(true).slice_Add_([0], 1);
    expect(() => x.Div(false)).toThrow('by zero');
  }
  expect(live()).toBe(before);
});

test('the output of an iterator that a user drives goes with the scope', () => {
  const before = live();
  {
    using _scope = new Scope();
    TensorIterator.fresh(Double, [arange(0, 2).base()]);
    expect(live()).toBe(before + 2);
  }
  expect(live()).toBe(before);
});

test('a second device needs only its own storage class', async () => {
  registerDevice(5, {
    name: 'disk',
    makeStorage: (dtype, size) =>
      Object.assign(storageFactory.makeStorage(dtype, size, Device.cpu), { device: 5 }),
  });
  using _scope = new Scope();
  const here = zeros([2, 3]).permute([1, 0]).Add(2);
  const there = here.to(5).Exp();
  expect([there.device(), there.is_contiguous()]).toEqual([5, false]);
  expect(() => there.Add(here)).toThrow(
    'Tensor.Add: the tensors are on different devices, disk and CPU. Move one with .to(5).',
  );
  const fetched = await there.to_cpu_async();
  expect([fetched.device(), fetched.to_vector()]).toEqual([Device.cpu, here.Exp().to_vector()]);
  expect(there.to_(Device.cpu).Cpr(fetched).to_vector()).not.toContain(false);
});
