// The thread that owns the Python process. The caller is asleep, so every path must end in a message.
import { spawn } from 'node:child_process';
import { Readable, Writable } from 'node:stream';
import { workerData } from 'node:worker_threads';
import { messageOf } from '../support/message-of.js';
import { type Ending, type Frame, frameReader, headOf, type WorkerSetup } from './frames.js';

const { python, script, port, signal }: WorkerSetup = workerData;

function wake(): void {
  Atomics.add(signal, 0, 1);
  Atomics.notify(signal, 0);
}

function post(message: Frame | Ending): void {
  port.postMessage(message, 'bytes' in message ? [message.bytes.buffer] : []);
  wake();
}

let output = '';
const end = (how: string): void => post({ ended: output.trim() ? `${how}: ${output.trim()}` : how });
process.on('uncaughtException', (error) => end(`could not be reached (${messageOf(error)})`));
wake();

// Frames have pipes of their own, so nothing that Python prints can be taken for one.
const child = spawn(python, ['-B', script], { stdio: ['pipe', 'pipe', 'pipe', 'pipe', 'pipe'] });
const [, stdout, stderr, requests, replies] = child.stdio;
if (!(requests instanceof Writable && replies instanceof Readable)) throw new Error('it has no pipes');

for (const stream of [stdout, stderr]) {
  stream.setEncoding('utf8').on('data', (text: string) => {
    output = (output + text).slice(-1500);
  });
}
// A broken pipe is reported as the end of the process.
for (const stream of [requests, replies]) stream.on('error', () => {});
replies.on('data', frameReader(post));
// Its last words get a moment to arrive. 'close' would never come if a process that it started kept a pipe open.
child.on('exit', (status, killer) =>
  setTimeout(end, 100, killer ? `was killed by ${killer}` : `exited with status ${status}`),
);

port.on('message', (frame: Frame) => {
  requests.write(headOf(frame));
  if (frame.bytes.length > 0) requests.write(frame.bytes);
});
port.on('close', () => {
  child.kill('SIGKILL');
  for (const stream of child.stdio) stream?.destroy();
});
