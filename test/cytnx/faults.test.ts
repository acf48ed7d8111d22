import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packageRoot } from '../../support/package-root.js';
import { cytnx, findPython } from '../../support/python.js';
import { needs } from '../needs.js';

const page = readFileSync(join(packageRoot, 'docs/cytnx.md'), 'utf8');
const [preamble, ...blocks] = [...page.matchAll(/```python\n(.*?)\n```/gs)].map(([, code]) => code);
const faults = blocks
  .flatMap((block) => block.split('\n\n'))
  .map((code, index) => {
    const [, title, gives, isLater, right] = /^# (.*?)\n.*\n# gives (.*); right(, as in 1.1.1)?: (.*)$/s.exec(
      code,
    )!;
    return { index, code, title, gives, isLater, right };
  });

let version: string;
let outcomes: string[];

needs(() => {
  const printed = execFileSync(
    findPython(cytnx),
    ['-B', '-u', join(import.meta.dirname, 'run_snippets.py')],
    {
      input: JSON.stringify([preamble, ...faults.map(({ code }) => code)]),
      encoding: 'utf8',
      stdio: 'pipe',
    },
  );
  [version, ...outcomes] = JSON.parse(printed);
});

test.for(faults)('$title', ({ index, gives, isLater, right }, { skip }) => {
  skip(version !== '1.1.1' && process.env.CI !== 'true', `the page is about Cytnx 1.1.1, not ${version}`);
  if (isLater) return expect(outcomes[index]).toBe(right);
  expect(outcomes[index]).not.toBe(right);
  if (gives === 'garbage') expect(outcomes[index]).toMatch(/^(\[[-\d, ]+\]|SIG[A-Z]+)$/);
  else expect(outcomes[index]).toBe(gives);
});
