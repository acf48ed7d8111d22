import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../support/package-root.js';

export const pythonFolder: string = join(packageRoot, 'parity', 'cytnx');

const wordsIn = (code: string): Set<string> => new Set(code.match(/(?<![\w.])\w+/g));

/** Strings and comments name no helper. */
const bare = (code: string): string => code.replace(/"""[\s\S]*?"""|"(?:\\.|[^"\\\n])*"|#.*/g, '');

/** The imports and the definitions of helpers.py that this code needs. */
export function helpersFor(code: string): { imports: string[]; definitions: string[] } {
  const source = readFileSync(join(pythonFolder, 'helpers.py'), 'utf8').replaceAll('\r\n', '\n').trimEnd();
  const all = source.split(/\n\n+(?=def |@|[A-Z_]+ = )/);
  const needed = wordsIn(bare(code));
  const isNeeded = (definition: string): boolean =>
    needed.has(/^(?:@.*\n)?(?:def )?(\w+)/.exec(definition)?.[1] ?? '');
  // A helper uses only those above it.
  for (const definition of all.slice(1).reverse())
    if (isNeeded(definition)) for (const word of wordsIn(bare(definition))) needed.add(word);
  const imports = Array.from(all[0].matchAll(/^((?:from \S+ )?import) ([\w, ]+)/gm), ([, start, names]) => {
    const used = [...wordsIn(names)].filter((name) => needed.has(name));
    return used.length === 0 ? [] : [`${start} ${used.join(', ')}`];
  });
  return { imports: imports.flat(), definitions: all.slice(1).filter(isNeeded) };
}
