import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { calls } from '../../parity/calls/index.js';
import { Ledger } from '../../parity/ledger/entry.js';
import { ledgerEntries } from '../../parity/ledger/index.js';
import { planOf } from '../../parity/ledger/plan.js';
import { onA, tensor, typed } from '../../parity/ledger/witness.js';
import { judge } from '../../parity/run/judge.js';
import { ledgerOf, runBetween } from '../../parity/run/request.js';
import { witnessComplaint } from '../../parity/run/witnesses.js';
import { openSubject } from '../../subjects/open.js';

const [legacy, modern] = await Promise.all([openSubject('legacy'), openSubject('modern')]);
const ledger = new Ledger(ledgerEntries);
const verdictOf = (first, second, steps, using = ledger) =>
  judge({ first, second, legacy }, planOf(steps, using));
const unknown = (subject) => ({ ...subject, name: `outside ${subject.name}`, resolves: undefined });

/** Does as the subject does, and makes a variable that nobody asked for at one step. */
const spoiled = (subject, index) => ({
  ...unknown(subject),
  async run(steps) {
    const { observations } = await subject.run(steps);
    const changed = { ...observations[index].changed, stray: { kind: 'Scalar', dtype: 'Bool', value: true } };
    return { observations: observations.with(index, { ...observations[index], changed }) };
  },
});

describe.each(ledgerEntries)('$id', ({ id, witness, calls: covered, anyOldAnswer }) => {
  const last = witness.length - 1;

  test('names real calls', () => {
    expect(calls.map((call) => call.id)).toEqual(expect.arrayContaining([...covered]));
  });

  test('its witness differs, and the entry alone excuses that', async () => {
    expect(
      await witnessComplaint({ first: legacy, second: modern, legacy }, ledgerEntries, id),
    ).toBeUndefined();
    expect((await verdictOf(legacy, modern, witness, new Ledger([]))).finding?.index).toBe(last);
  });

  test('hides no third answer', async () => {
    for (const first of [legacy, modern]) {
      expect((await verdictOf(first, spoiled(modern, last), witness)).finding?.index).toBe(last);
      expect((await verdictOf(first, spoiled(legacy, last), witness)).finding?.index).toBe(last);
    }
    if (!anyOldAnswer)
      expect((await verdictOf(spoiled(legacy, last), modern, witness)).finding?.index).toBe(last);
  });

  test("lets a subject keep legacy's answer, unless it has resolved the entry or the first subject has", async () => {
    expect((await verdictOf(legacy, unknown(legacy), witness)).finding).toBeUndefined();
    expect((await verdictOf(modern, legacy, witness)).excusedBy).toBe(id);
    expect((await verdictOf(legacy, { ...unknown(legacy), resolves: 'all' }, witness)).finding?.index).toBe(
      last,
    );
    expect((await verdictOf(modern, unknown(legacy), witness)).finding?.index).toBe(last);
  });
});

test('the steps after an excused one are still checked', async () => {
  const steps = [tensor('a', 'Double', [49, 49]), onA('Div_', typed('Double', 49)), onA('at', [0])];
  expect(await verdictOf(legacy, modern, steps)).toMatchObject({
    compared: 1,
    excusedBy: 'divide-by-reciprocal',
    heldToRight: 1,
  });
  expect((await verdictOf(legacy, spoiled(modern, 2), steps)).finding?.index).toBe(2);
});

test('a leak fails a program whose values are all right', async () => {
  const leaky = { ...unknown(modern), run: async (steps) => ({ ...(await modern.run(steps)), leaked: 1 }) };
  expect((await verdictOf(legacy, leaky, [tensor('a', 'Double', [1])])).finding?.difference.aspect).toBe(
    'leak',
  );
});

const page = readFileSync('docs/parity.md', 'utf8');

test("the docs' example of a ledger is accepted, and excuses its witness", async () => {
  const { entries } = JSON.parse(/```json(.*?)```/s.exec(page)![1]);
  const report = await runBetween(legacy, modern, { seed: 1, runs: 1, sweep: false, ledger: entries });
  expect(report.failures).toEqual([]);
  const verdict = await verdictOf(legacy, modern, entries[0].witness, await ledgerOf(entries));
  expect(verdict.excusedBy).toBe(entries[0].id);
});

test('docs/parity.md lists every entry with its reason', () => {
  const rows = page
    .split(/^##+ /m)
    .find((section) => section.startsWith('Our entries'))!
    .split('\n')
    .filter((line) => line.startsWith('| `'));
  expect(rows).toEqual(ledgerEntries.map(({ id, rule, reason }) => `| \`${id}\` | ${rule} | ${reason} |`));
});
