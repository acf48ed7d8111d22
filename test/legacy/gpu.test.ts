import { describe, expect, test } from 'vitest';
import { gpuStatistics } from '../../gpu/index.js';
import { arange, Device, live_allocations, ones, Scope, Storage, Tensor, Type } from '../../legacy/index.js';
import { hasGpu } from '../needs.js';

const DTYPES = Object.keys(Type).filter((name) => typeof Type[name] === 'number' && name !== 'Void');

describe.runIf(hasGpu())('on the GPU', { timeout: 60_000 }, () => {
  test.each(DTYPES)('%s moves, slices and grows as on the CPU, and is freed', (name) => {
    const run = (device) => {
      using _scope = new Scope();
      const x = arange(0, 6, 1, Type[name]).to(device).reshape([2, 3]).permute([1, 0]);
      x[1] = 1;
      x.append(x.get([-1]));
      x.set_at([0, 1], 0);
      const picked = x.get([[3, 0, 0], '::-1']);
      const storage = new Storage(0, Type[name], device);
      storage.append(1);
      storage.resize(3);
      expect([x.device(), picked.device()]).toEqual([device, device]);
      return [
        x.to_vector(),
        picked.Add(picked).Tofile(),
        x.at([2, 1]).value(),
        storage.Save(),
        storage.clone().to_vector(),
      ];
    };
    const before = [live_allocations(), gpuStatistics().liveBuffers];
    expect(run(Device.gpu)).toEqual(run(Device.cpu));
    expect([live_allocations(), gpuStatistics().liveBuffers]).toEqual(before);
  });

  test('the shader calls download no elements', () => {
    using _scope = new Scope();
    const x = arange(0, 64, 1, Type.ComplexDouble, Device.gpu).reshape([8, 8]);
    const before = gpuStatistics();
    const total = x.permute([1, 0]).Conj().Matmul(x).Sub(x).real().get(['1:']).Mul(2).Sum();
    expect(gpuStatistics().bytesDownloaded).toBe(before.bytesDownloaded);
    expect(gpuStatistics().dispatches).toBeGreaterThan(before.dispatches);
    const host = x.to(Device.cpu);
    expect(total.to_vector()).toEqual(
      host.permute([1, 0]).Matmul(host).Sub(host).real().get(['1:']).Mul(2).Sum().to_vector(),
    );
  });

  test('to_ moves the shared storage, so a view follows', () => {
    using _scope = new Scope();
    const x = ones([2, 2]);
    const view = x.reshape([4]);
    x.to_(Device.gpu).fill(3);
    expect(view.device()).toBe(Device.gpu);
    view.to_(Device.cpu);
    expect([x.device(), x.to_vector()]).toEqual([Device.cpu, [3, 3, 3, 3]]);
  });

  test("C++'s conversions hold, and the slips do not", () => {
    using _scope = new Scope();
    const vector = (dtype, ...values) => Tensor.from_values(dtype, [values.length], values, Device.gpu);
    expect(vector(Type.Int32, -6).Div(vector(Type.Uint32, 4)).to_vector()).toEqual([1073741822]);
    expect(
      vector(Type.Int32, 7, 8)
        .Mod(vector(Type.Uint16, 4, 5))
        .to_vector(),
    ).toEqual([3, 3]);
    expect(vector(Type.Double, 7.5).Mod(2).device()).toBe(Device.gpu);
    expect(() => vector(Type.Int32, 1).Div_(vector(Type.Int32, 0))).toThrow(
      'Tensor.Div_: integer division by zero',
    );
  });

  test('mixing devices is refused with the fix', () => {
    using _scope = new Scope();
    const host = ones([2, 2]);
    const device = host.to(Device.gpu);
    const calls = [
      () => host.Add(device),
      () => device.Mul_(host),
      () => host.set([], device),
      () => device.append(host.get([0])),
      () => host.Matmul(device),
      () => host.storage().equals(device.storage()),
    ];
    for (const call of calls) expect(call).toThrow('Move one with to(Device.gpu)');
  });
});
