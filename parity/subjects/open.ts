import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Design } from '../../api/index.js';
import { messageOf } from '../../support/message-of.js';
import { nearestName } from '../../support/names.js';
import { packageRoot } from '../../support/package-root.js';
import { UsageError } from '../../support/usage-error.js';
import { designIn, designSubject, onGpu } from './design.js';
import { processSubject } from './process.js';
import { reference } from './reference.js';
import type { LocalSubject, Subject } from './subject.js';

export interface OpenOptions {
  /** How long a subject in another process may take over one step. */
  readonly timeoutSeconds?: number;
  /** Ends such a process at once. */
  readonly signal?: AbortSignal;
}

const legacy = (): Promise<Design> => import('../../legacy/index.js');
const modern = (): Promise<Design> => import('../../modern/node.js');

async function onTorch(name: string): Promise<LocalSubject> {
  const torch = await import('../../torch/index.js');
  const { version, python } = torch.torchInfo();
  return designSubject(torch, { name, note: `PyTorch ${version} in ${python}`, resolves: 'all' });
}

const builtIn: Record<string, (name: string) => Promise<LocalSubject>> = {
  legacy: async (name) => designSubject(await legacy(), { name, resolves: [] }),
  modern: async (name) => designSubject(await modern(), { name, resolves: 'all' }),
  'legacy-webgpu': async (name) => onGpu(await legacy(), { name }),
  'modern-webgpu': async (name) => onGpu(await modern(), { name, resolves: 'all' }),
  'modern-torch': onTorch,
  reference: async () => reference,
};

export const subjectNames: readonly string[] = Object.keys(builtIn);

async function moduleSubject(path: string): Promise<LocalSubject> {
  const module: object = await import(pathToFileURL(resolve(path)).href).catch((error: unknown) => {
    throw new UsageError(`${path} cannot be loaded: ${messageOf(error)}`);
  });
  return designSubject(designIn(module, path), { name: path });
}

/** Opens a subject in this process. */
export async function openLocalSubject(typed: string): Promise<LocalSubject> {
  const { match, hint } = nearestName(typed, subjectNames);
  if (match !== undefined) return builtIn[match](match);
  if (existsSync(typed)) return moduleSubject(typed);
  if (/[/\\.]/.test(typed)) throw new UsageError(`There is no file or folder ${typed}.`);
  throw new UsageError(
    `Unknown subject ${JSON.stringify(typed)}. ${hint} The subjects are ${subjectNames.join(', ')}, exec:COMMAND, or a path.`,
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
  if (nearestName(typed, subjectNames).match !== undefined || !existsSync(typed))
    return openLocalSubject(typed);
  // A user's code gets a process of its own, so that a hang or a crash in it can be shrunk like any other failure.
  const command = [process.execPath, join(packageRoot, 'dist', 'cli', 'main.js'), 'serve', typed];
  return processSubject({ name: typed, command, timeoutSeconds, signal });
}
