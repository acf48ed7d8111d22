// npm leaves these out under --omit=optional, and also, without a word, where their install fails.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { UsageError } from './usage-error.js';

const { resolve } = createRequire(import.meta.url);

/** By its folder, since a package may export neither its package.json nor anything to `require`. */
const isInstalled = (name: string): boolean =>
  (resolve.paths(name) ?? []).some((folder) => existsSync(join(folder, name, 'package.json')));

/** Refuses to go on without these optional dependencies, and says how to get them. */
export function requirePackages(purpose: string, names: readonly string[]): void {
  const missing = names.filter((name) => !isInstalled(name));
  if (missing.length === 0) return;
  const what = missing.length === 1 ? 'an optional package that is' : 'optional packages that are';
  throw new UsageError(
    `${purpose} needs ${what} not installed: ${missing.join(', ')}. Run \`npm install --include=optional\`.`,
  );
}

export const requireMigrationTools = (): void =>
  requirePackages('The migration', ['esbuild', 'oxc-parser', 'typescript']);
