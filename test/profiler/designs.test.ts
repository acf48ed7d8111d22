import { describe, expect, it } from 'vitest';
import * as legacy from '../../legacy/index.js';
import * as modern from '../../modern/index.js';
import { profile } from '../../profiler/index.js';
import { hasGpu } from '../needs.js';

const outerCalls = (report) => report.events.filter((event) => event.kind === 'call' && event.depth === 0);
const row = (report, name) => report.calls.find((call) => call.name === name);

describe.each([
  ['legacy', legacy],
  ['modern', modern],
] as const)('%s', (_, { Device, Scope, Storage, Tensor, Type, arange, zeros }) => {
  it('records shapes, strides, dtype, device and who shares memory', () => {
    const report = profile(() => new Tensor([4, 6], Type.Float).permute([1, 0]).contiguous_());
    const [made, permuted, moved] = outerCalls(report);
    expect([made.name, permuted.name, moved.name]).toEqual([
      'new Tensor',
      'Tensor.permute',
      'Tensor.contiguous_',
    ]);
    expect(made.output).toMatchObject({ shape: [4, 6], strides: [6, 1], dtype: 'Float', device: Device.cpu });
    expect(permuted.inputs).toEqual([made.output]);
    expect(permuted.output).toMatchObject({
      shape: [6, 4],
      strides: [1, 6],
      storageId: made.output.storageId,
    });
    expect(permuted.output.tensorId).not.toBe(made.output.tensorId);
    expect(moved.output).toMatchObject({ strides: [4, 1], tensorId: permuted.output.tensorId });
    expect(moved.output.storageId).not.toBe(made.output.storageId);
  });

  it('records makers and storages', () => {
    const report = profile(() => [zeros([2]), new Storage(4, Type.Int16).clone()]);
    expect(outerCalls(report)).toMatchObject([
      { name: 'zeros', output: { shape: [2], dtype: 'Double' } },
      { name: 'new Storage', output: { shape: [4], dtype: 'Int16' } },
      { name: 'Storage.clone' },
    ]);
  });

  it('charges allocations and copies to the calls that cause them', () => {
    const x = zeros([4, 6]);
    const report = profile(() => [x.reshape([24]), x.permute([1, 0]).contiguous(), x.Add(x)]);
    const [none, whole] = [
      { count: 0, bytes: 0 },
      { count: 1, bytes: 192 },
    ];
    expect(row(report, 'Tensor.reshape')).toMatchObject({ allocated: none, copied: none });
    expect(row(report, 'Tensor.contiguous')).toMatchObject({ allocated: whole, copied: whole });
    expect(row(report, 'Tensor.Add')).toMatchObject({ allocated: whole, copied: none });
  });

  it.runIf(hasGpu())('follows memory to the GPU, back, and until it is freed', () => {
    const x = zeros([4, 6]);
    const report = profile(() => {
      using _scope = new Scope();
      x.to(Device.gpu).clone().to(Device.cpu);
    });
    const transfers = report.events.filter(({ kind }) => kind === 'transfer');
    expect(transfers).toMatchObject([
      { bytes: 192, from: -1, to: 0 },
      { bytes: 192, from: 0, to: -1 },
    ]);
    const twice = { count: 2, bytes: 384 };
    expect(report.devices[1]).toMatchObject({
      device: 0,
      allocated: twice,
      freed: twice,
      peakBytes: 384,
      liveBytes: 0,
    });
    expect(outerCalls(report)[1].inputs[0].device).toBe(Device.gpu);
  });

  it('changes no result and no refusal', () => {
    const work = () => {
      const x = arange(0, 6).reshape([2, 3]);
      x[1][2] = 9;
      expect(() => x.reshape([4])).toThrow(/^Tensor.reshape: /);
      return x.Mul(x).to_vector();
    };
    profile(() => expect(work()).toEqual([0, 1, 4, 9, 16, 81]));
  });
});

it("shows each layer under legacy's proxy, and the storage that every write allocates", () => {
  const writes = (design) => {
    const x = design.zeros([10, 10]);
    return profile(() => {
      for (let i = 0; i < 100; i++) x[i % 10][3] = i;
    });
  };
  const report = writes(legacy);
  for (const layer of [
    'Tproxy.set',
    'Scalar boxing',
    'new Storage',
    'Storage_base.SetElem_byShape',
    'Scope.dispose',
  ]) {
    expect(row(report, layer), layer).toMatchObject({ calls: 100 });
  }
  const write = row(report, 'Tproxy[].set');
  expect(write.allocated.count).toBe(100);
  const selfTimes = report.calls.reduce((sum, call) => sum + call.selfTime, 0);
  expect(selfTimes).toBeCloseTo(write.totalTime + row(report, 'Tensor[].get').totalTime, 6);
  expect(writes(modern).devices).toEqual([]);
});
