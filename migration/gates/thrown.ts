import { ownFolder } from '../code/tree.js';
import type { Obstacle } from '../report.js';

const ownFrame = new RegExp(`own:(${ownFolder}/[^:]+):(\\d+)`);

/** Reads a stack trace, or the output of a process that died of one, for the error and the line that threw it. */
export function thrownIn(output: string, otherwise: string): Omit<Obstacle, 'against'> {
  const error = /^\w*Error\b.*(?:\n(?!\s+at ).*)*/m.exec(output);
  if (error === null)
    return { message: otherwise, detail: output.trim().split('\n').filter(Boolean).slice(-10) };
  const [message, ...detail] = error[0].trim().split('\n');
  const frame = ownFrame.exec(output.slice(error.index));
  return { message, detail: detail.slice(0, 30), ...(frame && { file: frame[1], line: Number(frame[2]) }) };
}
