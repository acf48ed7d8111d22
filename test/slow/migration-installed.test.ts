import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { packageRoot } from '../../support/package-root.js';
import { edit, newFolder, tensorshift } from '../migration/fixtures.js';

/** As npm would lay it out: beside its dependencies, and without those for development. */
function install() {
  const { files, dependencies, optionalDependencies } = JSON.parse(
    readFileSync(join(packageRoot, 'package.json'), 'utf8'),
  );
  const project = newFolder();
  const root = join(project, 'node_modules', 'tensorshift');
  for (const name of ['package.json', ...files.filter((pattern) => !/[!*]/.test(pattern))])
    cpSync(join(packageRoot, name), join(root, name), { recursive: true });
  for (const name of Object.keys({ ...dependencies, ...optionalDependencies })) {
    const path = join(project, 'node_modules', name);
    mkdirSync(dirname(path), { recursive: true });
    symlinkSync(join(packageRoot, 'node_modules', name), path, 'junction');
  }
  return { root, cwd: project };
}

test('an installed package serves a copy elsewhere, and writes nothing into itself', () => {
  const installed = install();
  const files = () => readdirSync(installed.root, { recursive: true }).sort();
  const before = files();
  const folder = join(newFolder(), 'my copy');
  const migrate = (...args: string[]) => tensorshift(['migrate', ...args], installed);
  expect(migrate('start', folder, '--step', '7')).toMatchObject({ status: 0, stderr: '' });
  edit({ folder }, 'index.ts', /$/, '\n\n// Mine.\n');
  expect(migrate('apply', '1', folder).status).toBe(1);
  const checked = migrate('check', folder, '--gates', 'types,probes', '--json');
  expect(JSON.parse(checked.stdout)).toMatchObject({ holds: true, checked: { step: 7 }, next: { step: 8 } });
  expect(migrate('status', folder).stdout).toMatch(/\[x\] {2}7\..*\n\[ \] {2}8\./);
  expect(tensorshift(['replay', folder], installed)).toMatchObject({ status: 0 });
  expect(files()).toEqual(before);
});
