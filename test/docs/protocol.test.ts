// `npx vitest run test/docs/protocol.test.ts -u` rewrites the page's list of calls.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { calls } from '../../parity/calls/index.js';
import { parseSteps } from '../../parity/calls/read-programs.js';
import { encode } from '../../parity/program/encoding.js';
import { valuesOf } from '../../parity/program/pattern.js';
import { openSubject } from '../../subjects/open.js';
import { packageRoot } from '../../support/package-root.js';

const path = join(packageRoot, 'docs/protocol.md');
const page = readFileSync(path, 'utf8');

function effectOf({ makes, writes, judged }) {
  if (makes === undefined) return writes ? 'Changes it' : 'Gives a result';
  return judged?.count ? `Makes a list of ${makes}s` : `Makes a ${makes}`;
}

/** Calls with the same arguments and effect share a row. */
function tableOf(kind) {
  const rows = new Map();
  for (const record of calls.filter(({ on }) => on === kind)) {
    const rest = `${record.params.map(({ title }) => title).join(', ')} | ${effectOf(record)}`;
    rows.set(rest, [...(rows.get(rest) ?? []), `\`${record.name}\``]);
  }
  return [
    kind ? `### On a ${kind}` : '### With no target',
    '',
    '| Calls | Arguments | Effect |',
    '| --- | --- | --- |',
    ...[...rows].map(([rest, names]) => `| ${names.join(' ')} | ${rest} |`),
    '',
  ].join('\n');
}

test('the list of calls is that of the records', async () => {
  const [before, , after] = page.split(/(?<=<!-- Generated.*-->\n\n)|(?=<!-- End of the generated list)/);
  const tables = [...new Set(calls.map(({ on }) => on))].map(tableOf);
  await expect(`${before}${tables.join('\n')}\n${after}`).toMatchFileSnapshot(path);
});

test('modern answers as the conversation shows', async () => {
  const [sent, answered] = [/^> (.*)/gm, /^< (.*)/gm].map((mark) =>
    [...page.matchAll(mark)].map(([, line]) => JSON.parse(line)).slice(1, -1),
  );
  const { observations } = await (await openSubject('modern')).run(parseSteps(sent, path));
  expect(sent.length).toBeGreaterThan(2);
  expect(observations).toEqual(answered);
});

test('the pattern stands for the values that the page gives', () => {
  const [, pattern, values] = /`(\{"dtype".*?"span".*?\})`\s+stands for `(.*?)`/.exec(page)!;
  expect(valuesOf(JSON.parse(pattern)).map(encode)).toEqual(JSON.parse(values));
});
