import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
  .find((path) => existsSync(path));

const offline = [
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** Users may lack Chromium, and CI may not. */
export const skipsChromium = !executablePath && process.env.CI !== 'true';

export function launchChromium(...args: string[]) {
  if (!executablePath) throw new Error('Chromium is not on the PATH.');
  return chromium.launch({ executablePath, args: [...args, ...offline] });
}
