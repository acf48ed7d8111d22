import type { Difference } from '../compare/difference.js';
import type { Counts } from '../run/report.js';

export const figure = (count: number): string => Math.round(count).toLocaleString('en-US');

export const counted = (count: number, noun: string): string =>
  `${figure(count)} ${noun}${count === 1 ? '' : 's'}`;

export function firstFew(items: readonly string[], separator = ', ', mostListed = 5): string {
  const more = items.length - mostListed;
  return [...items.slice(0, mostListed), ...(more > 0 ? [`and ${figure(more)} more`] : [])].join(separator);
}

/** As in `12 unsupported, 3 undefined`, the largest first. */
export function listCounts(counts: Readonly<Counts>, mostListed?: number): string {
  const sorted = Object.entries(counts).sort((a, b) => b[1] - a[1]);
  return firstFew(
    sorted.map(([name, count]) => `${figure(count)} ${name}`),
    ', ',
    mostListed,
  );
}

/** Text from a subject or a file must not be able to steer the terminal. */
export const harmless = (text: string): string =>
  text.replace(/[^\P{Cc}\n]/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);

export function shellWord(word: string): string {
  return /^[\w./:@=+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** How the user would type one of our commands again. */
export function commandLine(command: string, words: readonly string[]): string {
  const viaScript = process.env.npm_package_name === 'tensorshift' && process.env.npm_command !== 'exec';
  return [viaScript ? `npm run ${command} --` : `npx tensorshift ${command}`, ...words.map(shellWord)].join(
    ' ',
  );
}

export function codeAndDifference(
  code: readonly string[],
  { place, left, right }: Difference,
  sides: readonly string[],
): string {
  return [...code, '', `${place}   ${sides[0]} ${left}   ${sides[1]} ${right}`.replace(/\s*\n\s*/g, ' ')]
    .map((line) => line && `  ${line}`)
    .join('\n');
}
