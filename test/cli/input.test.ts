import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readPrograms } from '../../parity/calls/read-programs.js';
import { scratch, tensorshift } from './run.js';

const making = { as: 'a', call: 'Tensor.from_values', args: ['Int32', [1], [7]] };
const made = { kind: 'Tensor', dtype: 'Int32', shape: [1], contiguous: true, values: [7] };
const line = (...steps) => JSON.stringify({ id: 'p', steps });
const good = line({ ...making, expect: { changed: { a: made } } });

function fileOf(content) {
  const path = join(scratch(), 'programs.jsonl');
  writeFileSync(path, content);
  return path;
}

describe('a program file', () => {
  test.each([
    ['a byte-order mark', `\uFEFF${good}\n${good}`],
    ['CRLF and blank lines', `\r\n${good}\r\n  \r\n${good}\r\n\r\n`],
    ['UTF-16', Buffer.from(`\uFEFF${good}\r\n${good}`, 'utf16le')],
    ['gzip', gzipSync(`${good}\n${good}`)],
    ['a dtype in another case', `${good}\n${good.replaceAll('Int32', 'int32')}`],
  ])('reads the same with %s', (_, content) => {
    expect(readPrograms(fileOf(content))).toEqual(readPrograms(fileOf(`${good}\n${good}\n`)));
  });

  test.each([
    [good.slice(0, -5), 'not JSON'],
    ['{"id":"p"}', 'steps'],
    [good.replace('[7]}', '["NA"]}'), 'values[0]: expected a number'],
    [line({ ...making, expcet: {} }), 'step 1: Unrecognized key: "expcet"'],
    [line({ ...making, args: ['Int23', [1], [7]] }), 'unknown dtype "Int23". Did you mean Int'],
    [line({ ...making, args: ['Int16', [1], [70000]] }), '70000 is not a value of dtype Int16'],
    [line({ ...making, args: ['Int32'] }), 'takes 3 argument(s), not 1'],
    [line(making, { on: 'b', call: 'clone' }), 'step 2: no earlier step makes the variable b'],
    [line(making, { on: 'a', call: 'clon' }), 'Did you mean clone?'],
  ])('is refused with its file and line: %s', (bad, cause) => {
    const path = fileOf(`${good}\n\n${bad}\n`);
    expect(() => readPrograms(path)).toThrow(`${path}:3: `);
    expect(() => readPrograms(path)).toThrow(cause);
  });
});

describe('the command line', () => {
  test.each([
    [() => ['replay', 'MODERN', fileOf(good)], 0, /modern reproduces/],
    [() => ['replay', 'modern', fileOf(good.replace('[7]}', '[8]}'))], 1, /a\[0\] +recorded 8 +modern 7/],
    [() => ['replay', 'modern', fileOf(line(making))], 2, /Nothing was compared/],
    [() => ['replay', 'modern', fileOf('{')], 2, /programs.jsonl:1: not JSON/],
    [() => ['replay', 'modern', fileOf('')], 2, /holds no program/],
    [() => ['replay', 'modern', 'missing.jsonl'], 2, /missing.jsonl: cannot be read/],
    [() => ['parity', 'legacy', 'modren'], 2, /Did you mean modern\?/],
    [() => ['parity', '--runs', 'many'], 2, /whole number/],
    [() => ['parity', '--shard', '3/2'], 2, /I from 1 to N/],
    [() => ['parity', '--help'], 0, /Exit status/],
  ])('case %# exits with its status and says why', async (args, expected, wording) => {
    const { status, stdout, stderr } = await tensorshift(args());
    expect(stdout + stderr).toMatch(wording);
    expect(stderr).not.toMatch(/\n +at /);
    expect(status).toBe(expected);
  });

  test.each(['legacy', 'modern'])(
    'serve %s answers every line, bad ones too, and loses no variable',
    async (subject) => {
      const steps = [
        making,
        '{',
        { on: 'a', call: 'permute_', args: ['x'] },
        { on: 'a', call: 'Svd' },
        { on: 'a', call: 'item' },
        { call: 'reset' },
        { on: 'a', call: 'item' },
      ];
      const input = `\uFEFF${steps.map((step) => (typeof step === 'string' ? step : JSON.stringify(step))).join('\r\n\r\n')}`;
      const { status, stdout } = await tensorshift(['serve', subject], { input });
      const refusal = (wording) => ({ error: true, message: expect.stringMatching(wording) });
      expect(
        stdout
          .trimEnd()
          .split('\n')
          .map((answer) => JSON.parse(answer)),
      ).toEqual([
        { changed: { a: made } },
        refusal(/not JSON/),
        refusal(/argument 1/),
        { unsupported: true },
        { result: { dtype: 'Int32', value: 7 } },
        {},
        refusal(/a is not set/),
      ]);
      expect(status).toBe(0);
    },
  );
});
