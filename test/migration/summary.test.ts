import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { adoptedBy } from '../../migration/measure/counts.js';
import { referenceTree } from '../../migration/series.js';
import { steps } from '../../migration/steps/index.js';
import { inCi } from '../needs.js';
import { copyAt, tensorshift } from './fixtures.js';

const hasGit = inCi || spawnSync('git', ['--version']).status === 0;

test.runIf(hasGit)(
  'migrate diff opens with a summary that agrees with git, which still applies the output',
  () => {
    const { stdout } = tensorshift(['migrate', 'diff', '8']);
    const copy = copyAt(7);
    const git = (...flags) =>
      spawnSync('git', ['-c', 'core.autocrlf=false', 'apply', ...flags], {
        cwd: copy.folder,
        input: stdout,
        encoding: 'utf8',
      });
    const summary = stdout.slice(0, stdout.indexOf('diff --git'));
    const listed = [...summary.matchAll(/^ {2}(?:new|changed|deleted) +(\S+) +(?:\+(\d+) ?)?(?:-(\d+))?$/gm)];
    expect(summary).toMatch(/^Step 8: /);
    expect(summary).toMatch(/modern\/functions\/append\.ts\n +in place of append\.ts\n/);
    expect(listed.map(([, path, added = 0, removed = 0]) => `${added}\t${removed}\t${path}\n`).join('')).toBe(
      git('--numstat').stdout,
    );
    expect(git().status).toBe(0);
    expect(copy.read()).toEqual(referenceTree(8));
  },
);

test.each([8, 9])('step %i names adopted modules for each file that it deletes', (step) => {
  const [{ replaces = [] }, after] = [steps[step - 1], referenceTree(step)];
  const gone = [...referenceTree(step - 1).keys()].filter((path) => !after.has(path));
  expect(replaces.flatMap(({ deleted }) => gone.filter((path) => deleted.test(path))).sort()).toEqual(
    gone.sort(),
  );
  expect([...adoptedBy(after).keys()]).toEqual(
    expect.arrayContaining(replaces.flatMap(({ adopted }) => adopted)),
  );
});
