import { afterEach, expect, test, vi } from 'vitest';
import { Arena } from '../../modern/arena/arena.js';
import { FreeList } from '../../modern/arena/free-list.js';
import { TypedTensor } from '../../modern/node.js';
import { openSubject } from '../../subjects/open.js';
import { runRequest } from '../../subjects/request.js';

afterEach(() => vi.restoreAllMocks());

test.each(['modern-typed', 'modern-arena'])('%s gives the right answers', async (name) => {
  const report = await runRequest('reference', name, { seed: 1, sweep: false, runs: 60 });
  expect(report.holds).toBe(true);
});

const matrix = { as: 'a', call: 'Tensor.from_values', args: ['Int32', [2, 2], [1, 2, 3, 4]] };

test.each(['rows', 'refs', 'entries', 'along', 'locators'])(
  'modern-typed sees a broken %s()',
  async (name) => {
    const subject = await openSubject('modern-typed');
    const sound = TypedTensor.prototype[name];
    vi.spyOn(TypedTensor.prototype, name).mockImplementation(function (...args) {
      return [...sound.apply(this, args)].reverse().values();
    });
    expect((await subject.run([matrix])).observations[0].fault).toContain('give different elements');
  },
);

test('modern-arena sees memory that is not given back, and starts afresh', async () => {
  const subject = await openSubject('modern-arena');
  vi.spyOn(FreeList.prototype, 'giveBack').mockImplementationOnce(() => {});
  expect((await subject.run([matrix])).leaked).toBe(1);
  expect((await subject.run([matrix])).leaked).toBe(0);
});

test('modern-arena shows a block that was not cleared, even in a program of one step', async () => {
  const subject = await openSubject('modern-arena');
  const sound = Arena.prototype.allocate;
  vi.spyOn(Arena.prototype, 'allocate').mockImplementation(function (dtype, count) {
    return sound.call(this, dtype, count, 'anything');
  });
  const { observations } = await subject.run([{ as: 'a', call: 'zeros', args: [[2], 'Int32'] }]);
  expect(observations[0].changed.a.values).not.toEqual([0, 0]);
});
