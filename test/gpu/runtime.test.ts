import { afterEach, expect, test, vi } from 'vitest';
import {
  binary,
  closeGpu,
  copy,
  GpuBuffer,
  GpuError,
  GpuUnavailableError,
  gpuStatistics,
  synchronize,
} from '../../gpu/index.js';
import { openWorkerLink } from '../../gpu/node/worker-link.js';
import { currentQueue } from '../../gpu/runtime/device.js';
import { needsGpu } from '../needs.js';
import { blank, download, upload } from './host.js';

needsGpu();

afterEach(() => {
  closeGpu();
  vi.unstubAllEnvs();
});

test.each([13, 5003])('writes and reads any bytes of a buffer of %i', async (size) => {
  const buffer = new GpuBuffer(size);
  const expected = new Uint8Array(size);
  let next = 1;
  for (let start = size - 13; start <= size; start++) {
    for (let end = start; end <= size; end++) {
      const bytes = Uint8Array.from({ length: end - start }, () => next++);
      buffer.write(bytes, start);
      expected.set(bytes, start);
      expect(buffer.read(start, end - start)).toEqual(bytes);
      expect(buffer.read(size - 13)).toEqual(expected.slice(size - 13));
    }
  }
  expect(await buffer.readAsync(1, size - 2)).toEqual(expected.slice(1, -1));
  expect(() => buffer.write(new Uint8Array(2), size - 1)).toThrow(/2 bytes at offset \d+ do not fit/);
  expect(() => buffer.read(-1, 1)).toThrow(RangeError);
});

test('many calls and a read cost one round trip, and reading again costs none', () => {
  const x = upload('f64', [0]);
  const before = gpuStatistics().roundTrips;
  for (let step = 0; step < 50; step++) binary('add', x, x, { type: 'f64', value: 1 }, 'f64');
  expect([download(x), download(x)]).toEqual([[50], [50]]);
  expect(gpuStatistics().roundTrips - before).toBe(1);
});

test('freed memory is counted back, and cannot be used', () => {
  const before = gpuStatistics();
  const x = upload('f64', [1, 2]);
  expect(gpuStatistics().liveBytes).toBe(before.liveBytes + 16);
  x.buffer.free();
  x.buffer.free();
  expect(gpuStatistics()).toMatchObject({ liveBytes: before.liveBytes, liveBuffers: before.liveBuffers });
  expect(() => download(x)).toThrow(/was freed/);
  expect(() => copy(blank('f64', 2), x)).toThrow(/was freed/);
});

test('a buffer one byte past the limit is refused, and the device goes on', () => {
  const { maxBufferBytes } = currentQueue().link;
  const x = upload('i32', [5]);
  expect(() => new GpuBuffer(maxBufferBytes + 1)).toThrow(`a buffer holds at most ${maxBufferBytes} on`);
  expect(download(x)).toEqual([5]);
});

test('a lost device gives an error for every later call, and closeGpu starts again', () => {
  const x = upload('i32', [5]);
  synchronize();
  currentQueue().link.run({ commands: [{ kind: 'destroy' }], data: new ArrayBuffer(0), read: undefined });
  expect(() => download(x)).toThrow(/the device was lost .* Call closeGpu\(\)/);
  expect(() => new GpuBuffer(4)).toThrow(GpuError);
  closeGpu();
  expect(download(upload('i32', [6]))).toEqual([6]);
  expect(() => download(x)).toThrow(/the device was closed/);
});

test('a shader that the device rejects gives an error, not zeros', () => {
  const x = blank('i32', 1);
  currentQueue().dispatch({ code: 'not wgsl', inputs: 0 }, 1, new Uint32Array(1), x.buffer.use('write'), []);
  expect(() => download(x)).toThrow(GpuError);
});

test('a thread that dies gives an error, not a hang', () => {
  expect(() => openWorkerLink(new URL('data:text/javascript,process.exit()'), 1)).toThrow(
    /stopped answering/,
  );
});

test.each([
  ['none', /no adapter could be opened: TENSORSHIFT_GPU is none/],
  ['fastest', /"fastest", not one of auto, hardware/],
])('TENSORSHIFT_GPU=%s gives a clear error', (choice, message) => {
  vi.stubEnv('TENSORSHIFT_GPU', choice);
  expect(() => new GpuBuffer(4)).toThrow(GpuUnavailableError);
  expect(() => new GpuBuffer(4)).toThrow(message);
});
