import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Design } from '../api/index.js';
import type { Build } from '../migration/subjects.js';
import { cytnxSubject, isCytnx } from '../parity/cytnx/subject.js';
import { designSubject, onGpu } from '../parity/subjects/design.js';
import { legacyOnGpu, legacySubject } from '../parity/subjects/legacy.js';
import { designIn, importModule, moduleSubject } from '../parity/subjects/module.js';
import { processSubject } from '../parity/subjects/process.js';
import { reference } from '../parity/subjects/reference.js';
import type { LocalSubject, Subject } from '../parity/subjects/subject.js';
import { nearestName } from '../support/names.js';
import { requireMigrationTools } from '../support/optional-packages.js';
import { packageRoot } from '../support/package-root.js';
import { UsageError } from '../support/usage-error.js';

export interface OpenOptions {
  /** How long a subject in another process may take over one step. */
  readonly timeoutSeconds?: number;
  /** Ends such a process at once. */
  readonly signal?: AbortSignal;
}

const modern = (): Promise<Design> => import('../modern/node.js');

async function onTorch(name: string): Promise<LocalSubject> {
  const torch = await import('../torch/index.js');
  const { version, python } = torch.torchInfo();
  return designSubject(torch, { name, note: `PyTorch ${version} in ${python}`, resolves: 'all' });
}

function migration(): Promise<typeof import('../migration/subjects.js')> {
  requireMigrationTools();
  return import('../migration/subjects.js');
}

const stepSubjects = Array.from({ length: 10 }, (_, index) => index + 1).flatMap((step) =>
  Object.entries({ '': designSubject, '-webgpu': onGpu }).map(([suffix, open]) => [
    `step-${step}${suffix}`,
    async (name: string) => {
      const { path, resolves } = await (await migration()).buildStep(step);
      return open(await loadDesign(path, name), { name, resolves });
    },
  ]),
);

const builtIn: Record<string, (name: string) => Promise<LocalSubject>> = {
  legacy: legacySubject,
  modern: async (name) => designSubject(await modern(), { name, resolves: 'all' }),
  'modern-typed': async (name) =>
    designSubject((await import('../parity/subjects/typed/design.js')).typedDesign(), {
      name,
      resolves: 'all',
    }),
  'modern-arena': async (name) =>
    designSubject((await import('../parity/subjects/arena.js')).arenaDesign(), { name, resolves: 'all' }),
  'legacy-webgpu': legacyOnGpu,
  'modern-webgpu': async (name) => onGpu(await modern(), { name, resolves: 'all' }),
  'modern-torch': onTorch,
  reference: async () => reference,
  ...Object.fromEntries(stepSubjects),
};

export const subjectNames: readonly string[] = Object.keys(builtIn);

const loadDesign = async (path: string, name: string): Promise<Design> =>
  designIn(await importModule(path, name), name);

/** The module that a user's path stands for: itself, or the build of a working copy. */
async function moduleAt(path: string): Promise<Build> {
  return statSync(path).isDirectory() ? (await migration()).buildWorkingCopy(path) : { path };
}

/** Opens a subject in this process. */
export async function openLocalSubject(typed: string): Promise<LocalSubject> {
  const { match } = nearestName(typed, subjectNames);
  if (match !== undefined) return builtIn[match](match);
  if (existsSync(typed)) {
    const { path, resolves } = await moduleAt(typed);
    const about = { name: typed, resolves };
    // A working copy has promised the whole API, so a call that it lacks is a failure.
    return statSync(typed).isDirectory()
      ? designSubject(await loadDesign(path, typed), about)
      : moduleSubject(await importModule(path, typed), about);
  }
  if (isCytnx(typed)) throw new UsageError(`${typed} runs in a process of its own, and cannot be served.`);
  if (/[/\\.]/.test(typed)) throw new UsageError(`There is no file or folder ${typed}.`);
  const { hint } = nearestName(typed, [...subjectNames, 'cytnx']);
  const listed = subjectNames.filter((name) => !name.startsWith('step-')).join(', ');
  throw new UsageError(
    `Unknown subject ${JSON.stringify(typed)}. ${hint} The subjects are ${listed}, step-1 to step-10 (also with -webgpu), cytnx, exec:COMMAND, or a path.`,
  );
}

export async function openSubject(
  typed: string,
  { timeoutSeconds = 5, signal }: OpenOptions = {},
): Promise<Subject> {
  if (/^exec:/i.test(typed)) {
    const command = typed.slice('exec:'.length).trim();
    if (command === '') throw new UsageError('exec: needs a command, as in "exec:python3 subject.py".');
    return processSubject({ name: typed, command, timeoutSeconds, signal });
  }
  if (isCytnx(typed)) return cytnxSubject({ name: typed, timeoutSeconds, signal });
  if (nearestName(typed, subjectNames).match !== undefined || !existsSync(typed))
    return openLocalSubject(typed);
  // A user's code gets a process of its own, so that a hang or a crash in it can be shrunk like any other failure.
  const command = [
    process.execPath,
    join(packageRoot, 'dist', 'cli', 'main.js'),
    'serve',
    '--compact',
    typed,
  ];
  const { resolves } = await moduleAt(typed);
  return processSubject({ name: typed, command, resolves, timeoutSeconds, signal });
}
