// A driver resets a GPU that spends too long on one submission.
import { afterEach, expect, test, vi } from 'vitest';
import { binary, closeGpu, copy, matmul, sum } from '../../gpu/index.js';
import { currentQueue } from '../../gpu/runtime/device.js';
import { BATCH_WORK } from '../../gpu/runtime/queue.js';
import { defineShader } from '../../gpu/runtime/shader.js';
import { needsGpu } from '../needs.js';
import { blank, download } from './host.js';

needsGpu();
afterEach(closeGpu);

/** The threads that each submission would launch. They are not run, which would take minutes in software. */
function threadsSubmitted(work: () => void): number[] {
  const queue = currentQueue();
  const threads: number[] = [];
  vi.spyOn(queue.link, 'run').mockImplementation(({ commands }) => {
    const dispatches = commands.filter(({ kind }) => kind === 'dispatch');
    threads.push(dispatches.reduce((total, { workgroups: [x, y] }) => total + 64 * x * y, 0));
    return { bytes: new ArrayBuffer(4) };
  });
  work();
  queue.wait();
  return threads;
}

const size = 2 ** 25;
const vector = (length = size) => blank('f32', length);
const square = () => blank('f32', 512, 512);

test.each([
  ['one large addition', 1, size, () => binary('add', vector(), vector(), vector(), 'f32')],
  ['one large division', 2, size, () => binary('div', vector(), vector(), vector(), 'f32')],
  ['one large cast', 1, size, () => copy(blank('i32', size), vector())],
  ['one long sum', 8, size, () => sum(vector(1), vector())],
  [
    'one long dot product',
    256,
    size,
    () => matmul(blank('f32', 1, 1), blank('f32', 1, size), blank('f32', size, 1)),
  ],
  ['a matrix product', 64, 2 ** 27, () => matmul(square(), square(), square())],
  [
    'many small additions',
    1,
    size,
    () => {
      const [x, y] = [vector(size / 256), vector(size / 256)];
      for (let count = 0; count < 256; count++) binary('add', x, y, y, 'f32');
    },
  ],
])('%s is spread over submissions', (_, leastPerThread, terms, work) => {
  const threads = threadsSubmitted(work);
  expect(threads.filter((count) => count > 0).length).toBeGreaterThanOrEqual(terms / BATCH_WORK);
  // A dispatch is rounded up to whole workgroups.
  expect(Math.max(...threads) * leastPerThread).toBeLessThan(1.2 * BATCH_WORK);
});

test('a dispatch that is split runs each thread once', () => {
  const target = blank('u32', 1001);
  const shader = defineShader(0, 'fn run(thread: u32) { atomicAdd(&output[thread], thread + 1); }');
  const run = vi.spyOn(currentQueue().link, 'run');
  currentQueue().dispatch(
    shader,
    1000,
    new Uint32Array(2),
    target.buffer.use('write'),
    [],
    BATCH_WORK / 130.5,
  );
  expect(download(target)).toEqual(Array.from({ length: 1001 }, (_, index) => (index + 1) % 1001));
  expect(run).toHaveBeenCalledTimes(8);
});
