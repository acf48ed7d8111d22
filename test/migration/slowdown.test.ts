import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareSpeed } from '../../migration/gates/slowdown.js';

/** A machine whose speed comes and goes, with pauses, and with processes that are up to 30% faster than others. */
function busyMachine(seed: number, slowdown: number) {
  const [stream] = fc.sample(fc.infiniteStream(fc.nat(999)), { seed, numRuns: 1, unbiased: true });
  const random = () => stream.next().value / 1000;
  const batches = (time: number) => {
    const luck = 1 + 0.3 * random();
    return Array.from(
      { length: 10 },
      () => time * luck * (random() < 0.5 ? 1 : 1.8) * (random() < 0.05 ? 10 : 1),
    );
  };
  return async (names: readonly string[]) =>
    names.map(() => [batches(100), batches(100 * slowdown)] as const);
}

async function failures(slowdown: number) {
  let count = 0;
  for (let seed = 0; seed < 500; seed++) {
    const [timing] = await compareSpeed(['case'], busyMachine(seed, slowdown));
    if (timing.slowdown > timing.limit) count++;
  }
  return count;
}

test('noise alone never fails the gate, nor does a small slowdown', async () => {
  expect([await failures(1), await failures(1.3)]).toEqual([0, 0]);
});

test('a threefold slowdown fails it through the same noise', async () => {
  expect(await failures(3)).toBe(500);
});

test('only a case that looks slower is measured again, and one bad process does not fail it', async () => {
  const asked: (readonly string[])[] = [];
  const timings = await compareSpeed(['steady', 'unlucky'], async (names) => {
    asked.push(names);
    return names.map((name) => [[1, 1, 1], Array(3).fill(name === 'unlucky' && asked.length === 1 ? 5 : 1)]);
  });
  expect(asked).toEqual([['steady', 'unlucky'], ...Array(4).fill(['unlucky'])]);
  expect(timings.map(({ slowdown }) => slowdown)).toEqual([1, 1]);
});
