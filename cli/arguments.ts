import { InvalidArgumentError } from 'commander';
import type { Shard } from '../parity/generate/schedule.js';

export function wholeNumber(least: number, most: number = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const number = /^-?\d[\d_]*(e\d+)?$/.test(text) ? Number(text.replaceAll('_', '')) : Number.NaN;
    if (number >= least && number <= most) return number;
    const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`Expected a whole number ${range}.`);
  };
}

export function seconds(text: string): number {
  if (Number(text) > 0 && Number(text) <= 1e6) return Number(text);
  throw new InvalidArgumentError('Expected a number of seconds above 0, and at most a million.');
}

export function shard(text: string): Shard {
  const [index, count] = /^\d+\/\d+$/.test(text) ? text.split('/').map(Number) : [0, 0];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Expected I/N with I from 1 to N, as in 2/4.');
}

export const seed = wholeNumber(0, 2 ** 32 - 1);

export const subjectHelp =
  'legacy, modern, modern-typed, modern-arena, legacy-webgpu, modern-webgpu, modern-torch, step-N, step-N-webgpu, reference, cytnx, cytnx:PYTHON, exec:COMMAND, or the path of a module or a working copy';
export const timeoutHelp = 'how long a subject in another process may take over one step (default: 5)';
