import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { designFolders, editedSources, inFaultyCopy } from './faulty-copy.mjs';

/** The target for a shrunk program, in steps. */
export const longestProgram = 5;
/** A fault that lasts this many checked steps has survived. */
export const mostSteps = 200_000;

/**
 * @typedef {object} Outcome
 * @property {boolean} caught
 * @property {number} steps Checked before the first difference.
 * @property {number} seconds From the start of the process to the shrunk program.
 * @property {number} cpuSeconds Over the same time, in all threads of the harness's process.
 * @property {string} [cause]
 * @property {string} [aspect] What differed. `fault` is a crash.
 * @property {string[]} [code] The shrunk program.
 * @property {number} [length] Its steps.
 * @property {string} [note] The GPU adapter.
 */

/**
 * Runs parity against one fault, in a process of its own so that each starts cold.
 * @returns {Promise<Outcome>}
 */
export function trial(fault, seed, steps = mostSteps) {
  return inFaultyCopy(editedSources(fault), fault.subject === 'exec' ? [] : designFolders, (folder) =>
    outcomeOf(new URL('trial-process.mjs', import.meta.url), [fault.id, seed, steps, folder]),
  );
}

/** Runs a script that prints its outcome as JSON. */
export async function outcomeOf(script, args, environment = {}) {
  const command = [fileURLToPath(script), ...args.map(String)];
  const options = { env: { ...process.env, ...environment } };
  return JSON.parse((await promisify(execFile)(process.execPath, command, options)).stdout);
}
