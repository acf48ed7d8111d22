import { afterEach, expect, test, vi } from 'vitest';
import { currentQueue } from '../../gpu/runtime/device.js';
import {
  arange,
  builtinDtypes,
  closeGpu,
  Device,
  Double,
  GpuError,
  GpuUnavailableError,
  gpuStatistics,
  ones,
  Scope,
  Storage,
  Tensor,
  Type,
  TypedTensor,
  zeros,
} from '../../modern/index.js';
import { profile } from '../../profiler/index.js';
import { needsGpu } from '../needs.js';

needsGpu();

const { cpu, gpu } = Device;

afterEach(() => vi.unstubAllEnvs());

test.each(builtinDtypes)('to and to_ move $name both ways, and keep the layout', (dtype) => {
  const home = Tensor.from_values(dtype, [2, 3], [0, 1, 2, 3, 0, 5]).permute([1, 0]);
  const away = home.to(gpu);
  expect([home.device(), away.device(), away.is_contiguous()]).toEqual([cpu, gpu, false]);
  expect(away.to(gpu)).toBe(away);
  expect(away.to(cpu).Save()).toEqual(home.Save());
  expect(away.to_(cpu).device()).toBe(cpu);
  expect(away.to_(gpu).to_vector()).toEqual(home.to_vector());
  const storage = home.storage().clone();
  storage.to_(gpu);
  expect([storage.device(), storage.to(cpu).equals(home.storage())]).toEqual([gpu, true]);
});

test('mixing devices is refused, naming the fix', () => {
  const [here, there] = [ones([2, 2]), ones([2, 2], Type.Double, gpu)];
  expect(() => there.Add(here)).toThrow(/^Tensor.Add: .*different devices.*\.to\(0\)/);
  expect(() => here.Matmul(there)).toThrow(/^Tensor.Matmul: .*\.to\(-1\)/);
  expect(() => there.set([':'], here)).toThrow(/different devices/);
});

test('in-place calls on overlapping views give what the CPU gives', () => {
  const [expected, actual] = [cpu, gpu].map((device) => {
    const x = arange(1, 2501, 1, Type.Int16, device).reshape([50, 50]);
    x.Add_(x.permute([1, 0]));
    x.Div_(x.permute([1, 0]).Mod(7n).Add(1n));
    x.set(['::-1'], x);
    const typed = TypedTensor.zeros(Double, [1000], { device });
    typed.untyped().Add_(arange(0, 1000, 1, Type.Double, device));
    typed.slice('1:').untyped().Mul_(typed.slice(':-1').untyped());
    return [x.to_vector(), typed.untyped().to_vector()];
  });
  expect(actual).toEqual(expected);
});

test('a storage grows and shrinks on the GPU, and new elements are zero', () => {
  const storage = new Storage(0, Type.Int16, gpu);
  for (const value of [1, 2, 3, 4, 5]) storage.append(value);
  storage.resize(1);
  storage.resize(3);
  expect([storage.device(), storage.to_vector()]).toEqual([gpu, [1, 0, 0]]);
  storage.resize(0);
  expect([storage.to_vector(), storage.to(cpu).to(gpu).clone().to_vector()]).toEqual([[], []]);
});

test('integer division by zero is refused and changes nothing', () => {
  const x = Tensor.from_values(Type.Int32, [3], [6, 7, 8], gpu);
  expect(() => x.Div_(Tensor.from_values(Type.Int32, [3], [2, 1, 0], gpu))).toThrow(
    /^Tensor.Div_: .* by zero/,
  );
  expect(x.to_vector()).toEqual([6, 7, 8]);
});

test('a tensor of 2^24 + 1 elements is reached to its end', () => {
  using _scope = new Scope();
  const size = 2 ** 24 + 1;
  const x = zeros([size], Type.Int32, gpu);
  x.fill(3);
  expect(x.at([size - 1]).value()).toBe(3);
  expect(x.Sum().item().value()).toBe(3 * size);
});

test('10,000 iterations run in flat memory', () => {
  const x = zeros([16], Type.Int32, gpu);
  const step = ones([16], Type.Int32, gpu);
  const { liveBytes, liveBuffers } = gpuStatistics();
  const resident: number[] = [];
  for (let iteration = 0; iteration < 10_000; iteration++) {
    using _scope = new Scope();
    // Were these kept, they would come to 2.6 GB.
    const large = zeros([2 ** 16], Type.Int32, gpu);
    large.set([':16'], step);
    x.Add_(large.get([':16']));
    if (iteration % 1000 === 999) resident.push(process.memoryUsage.rss());
  }
  expect(gpuStatistics()).toMatchObject({ liveBytes, liveBuffers });
  expect(x.to_vector()).toEqual(Array(16).fill(10_000));
  expect(Math.max(...resident) - resident[0]).toBeLessThan(200e6);
});

test('a scope frees all but what it keeps', () => {
  const before = gpuStatistics().liveBytes;
  const scope = new Scope();
  const dropped = ones([4], Type.Double, gpu);
  const kept = scope.keep(dropped.Add(1n));
  scope[Symbol.dispose]();
  expect(gpuStatistics().liveBytes - before).toBe(32);
  expect(kept.to_vector()).toEqual([2, 2, 2, 2]);
  expect(() => dropped.to_vector()).toThrow(/freed/);
});

test('the profiler sees allocations, frees and transfers', () => {
  const { devices } = profile(() => {
    using _scope = new Scope();
    ones([10]).to(gpu).astype(Type.Float).to(cpu);
  });
  const on = (device: number) => devices.find((summary) => summary.device === device);
  const both = { count: 2, bytes: 120 };
  expect(on(gpu)).toMatchObject({ allocated: both, freed: both, received: { count: 1, bytes: 80 } });
  expect(on(cpu)?.received).toEqual({ count: 1, bytes: 40 });
});

test('one element past the limit is refused in the name of the call', () => {
  const size = currentQueue().link.maxBufferBytes / 16 + 1;
  expect(() => zeros([size], Type.ComplexDouble, gpu)).toThrow(/^zeros: WebGPU: cannot allocate .* at most/);
  const storage = Storage.from_vector(Type.ComplexDouble, [1], gpu);
  expect(() => storage.resize(size)).toThrow(GpuError);
  expect(storage.to_vector()).toEqual([{ re: 1, im: 0 }]);
});

test('a closed device and a missing adapter are errors in the name of the call', () => {
  const x = ones([1], Type.Double, gpu);
  closeGpu();
  expect(() => x.item()).toThrow(/^Tensor.item: WebGPU: the device was closed/);
  vi.stubEnv('TENSORSHIFT_GPU', 'none');
  expect(() => ones([1]).to(gpu)).toThrow(GpuUnavailableError);
  expect(() => ones([1]).to(gpu)).toThrow(/^Tensor.to: WebGPU: no adapter/);
});
