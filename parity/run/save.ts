import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../../support/message-of.js';
import { UsageError } from '../../support/usage-error.js';
import { writeOutput } from '../../support/write-output.js';
import { toCode } from '../calls/to-code.js';
import { flawIn } from '../compare/judged.js';
import { movesOf } from '../compare/move.js';
import { type PythonText, toPython } from '../cytnx/to-python.js';
import { writePrograms } from '../program/files.js';
import type { Flaw } from '../reference/linalg/flaws.js';
import type { Example } from './example.js';
import type { Failure } from './report.js';

/** The first failure is saved under the stem, and later ones, of this run or another, are numbered. */
export type SaveAs = readonly [folder: string, stem: string];

/** Takes a name by making its file, so that not even a run at the same moment can have it too. */
function claim(folder: string, nameFor: (number: number) => string): string {
  for (let number = 1; ; number++) {
    const path = join(folder, nameFor(number));
    try {
      mkdirSync(folder, { recursive: true });
      if (existsSync(`${path}.py`) || existsSync(`${path}.jsonl`)) continue;
      writeFileSync(`${path}.jsonl`, '', { flag: 'wx' });
      return path;
    } catch (error) {
      if (!existsSync(`${path}.jsonl`))
        throw new UsageError(`${path}.jsonl: cannot be written: ${messageOf(error)}`);
    }
  }
}

function flawOf({ steps, wrong }: Example): Flaw | undefined {
  if (wrong === undefined || wrong.error || wrong.fault !== undefined) return undefined;
  const move = movesOf(steps, steps.map(({ expect }) => expect ?? {}).with(-1, wrong))[steps.length - 1];
  const flaw = move.record?.judged && flawIn(move, move.record.judged);
  return flaw === 'open' ? undefined : flaw;
}

function pythonOf(example: Example, title: string): PythonText {
  const { steps, difference, wrong, sound, valuesOnly } = example;
  // Against a crash, any answer of a sound build will do. A result that cannot be read has to be looked at.
  const isOpen = valuesOnly && wrong?.fault !== undefined && !wrong.fault.includes('could not be read');
  const asked = isOpen ? steps.with(-1, { ...steps[steps.length - 1], expect: undefined }) : steps;
  return toPython({
    title,
    steps: asked,
    wrong,
    sound,
    flaw: flawOf(example),
    leaks: difference.aspect === 'leak',
  });
}

/** Writes a failure as code, in Python where a side is Cytnx, and saves it. */
export function handOver(
  example: Example & { readonly title: string; readonly kind?: string },
  { saveAs, isPython }: { readonly saveAs: SaveAs | undefined; readonly isPython: boolean },
): Pick<Failure, 'code' | 'file' | 'pythonFile'> {
  const { steps, difference, valuesOnly, title, kind = 'failure' } = example;
  const python = isPython ? pythonOf(example, title) : undefined;
  const code = python?.lines ?? toCode(steps);
  if (saveAs === undefined) return { code };
  const [folder, stem] = saveAs;
  const numbered = (number: number): string => (number === 1 ? stem : `${stem}-${number}`);
  // pytest collects from a folder only the files that are named as tests and as modules.
  const path = claim(folder, (number) =>
    isPython ? `test_${kind}_${numbered(number).replaceAll('-', '_')}` : numbered(number),
  );
  // A sound build may leak on the way, and a bisection would take it for a bad one.
  const mayLeak = (isPython && difference.aspect !== 'leak') || undefined;
  writePrograms(`${path}.jsonl`, [{ id: title, exact: true, valuesOnly, mayLeak, steps }]);
  if (python !== undefined) writeOutput(`${path}.py`, python.file);
  return { code, file: `${path}.jsonl`, pythonFile: python && `${path}.py` };
}
