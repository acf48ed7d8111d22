import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { z } from 'zod';
import { messageOf } from '../../support/message-of.js';
import { spelledOut } from '../calls/spelled-out.js';
import { observationSchema, parseAs, parseJson } from '../program/schema.js';
import { bareStep, type Observation, type Step } from '../program/types.js';
import { bulkOf } from '../shrink/sizes.js';
import { type Subject, SubjectLost, type Trace } from './subject.js';

export interface ProcessOptions extends Pick<Subject, 'name' | 'note' | 'resolves'> {
  /** A line for the shell, or a program and its arguments. */
  readonly command: string | readonly string[];
  /** How long one step may take. */
  readonly timeoutSeconds: number;
  /** Ends the process at once. */
  readonly signal?: AbortSignal;
  readonly env?: NodeJS.ProcessEnv;
  /** How a program is sent, where that is not as the protocol's lines. The answers are always the protocol's. */
  encode?(steps: readonly Step[]): string;
}

const startSeconds = 120;
const longestLine = 2 ** 26;
const resetAnswer = z.strictObject({ leaked: z.number().optional(), patterns: z.boolean().optional() });

const asLines = (steps: readonly Step[]): string =>
  `${steps.map((step) => `${JSON.stringify(bareStep(step))}\n`).join('')}{"call":"reset"}\n`;

const running = new Set<Child>();
process.once('exit', () => {
  for (const child of running) child.kill();
});

class ChildFailure extends Error {}

/** One life of the process. */
class Child {
  takesPatterns = false;
  private readonly process: ChildProcessWithoutNullStreams;
  private readonly signal: AbortSignal | undefined;
  private readonly lines: string[] = [];
  private partial = '';
  private stderr = '';
  private ending: string | undefined;
  private wake: (() => void) | undefined;
  private readonly interrupt = (): void => {
    this.end('was interrupted');
    this.kill();
  };

  constructor({ command, env, signal }: ProcessOptions) {
    this.signal = signal;
    // A process group of its own, so that what a shell started ends with it.
    const detached = process.platform !== 'win32';
    this.process =
      typeof command === 'string'
        ? spawn(command, { shell: true, detached, env })
        : spawn(command[0], command.slice(1), { detached, env });
    running.add(this);
    signal?.addEventListener('abort', this.interrupt);
    this.process.stdout.setEncoding('utf8').on('data', (chunk: string) => this.receive(chunk));
    this.process.stderr.setEncoding('utf8').on('data', (chunk: string) => {
      this.stderr = (this.stderr + chunk).slice(-1500);
    });
    // A closed pipe is reported as the end of the process.
    this.process.stdin.on('error', () => {});
    this.process.on('error', (error) => this.end(`could not be started: ${error.message}`));
    this.process.on('close', (status, signal) =>
      this.end(signal ? `crashed (${signal})` : `exited with status ${status}`),
    );
  }

  send(text: string): void {
    this.process.stdin.write(text);
  }

  async answer<T>(schema: z.ZodType<T>, seconds: number): Promise<T> {
    if (this.lines.length === 0 && this.ending === undefined) {
      const timer = setTimeout(() => this.end(`gave no answer within ${seconds} s`), seconds * 1000);
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
      clearTimeout(timer);
    }
    const line = this.lines.shift();
    if (line === undefined)
      throw new ChildFailure([this.ending, this.stderr.trim()].filter(Boolean).join(': '));
    try {
      return parseAs(schema, parseJson(line));
    } catch (error) {
      throw new ChildFailure(`answered nonsense: ${JSON.stringify(line.slice(0, 120))}: ${messageOf(error)}`);
    }
  }

  kill(): void {
    running.delete(this);
    this.signal?.removeEventListener('abort', this.interrupt);
    const { pid, stdin, stdout, stderr } = this.process;
    try {
      if (pid !== undefined) process.kill(process.platform === 'win32' ? pid : -pid, 'SIGKILL');
    } catch {
      // It has ended already.
    }
    for (const stream of [stdin, stdout, stderr]) stream.destroy();
  }

  private receive(chunk: string): void {
    const pieces = chunk.split('\n');
    pieces[0] = this.partial + pieces[0];
    this.partial = pieces.pop() ?? '';
    for (const line of pieces) if (line.trim() !== '') this.lines.push(line);
    if (this.partial.length > longestLine || this.lines.length > 1e6) {
      this.end('wrote without end');
      this.kill();
    }
    if (this.lines.length > 0) this.wake?.();
  }

  private end(how: string): void {
    this.ending ??= how;
    this.wake?.();
  }
}

/** A step on large operands gets so many times as long. */
const patienceWith = (steps: readonly Step[]): number =>
  1 + Math.min(19, Math.floor(bulkOf(steps)[0] / 2 ** 15));

async function start(options: ProcessOptions): Promise<Child> {
  const { name, encode = asLines } = options;
  const child = new Child(options);
  try {
    child.send(encode([]));
    child.takesPatterns = (await child.answer(resetAnswer, startSeconds)).patterns === true;
    return child;
  } catch (error) {
    child.kill();
    throw new SubjectLost(`${name} did not answer {"call":"reset"} with {}. It ${messageOf(error)}`);
  }
}

/** A subject on the line protocol. After a crash, a hang or nonsense it is started again. */
export async function processSubject(options: ProcessOptions): Promise<Subject> {
  let child: Child | undefined = await start(options);
  const { name, note, resolves, encode = asLines } = options;
  const { takesPatterns } = child;

  /** Programs are sent at once, so that the process has the next one while the harness judges the last. */
  const unanswered: string[] = [];
  let turn: Promise<unknown> = Promise.resolve();
  let closed = false;
  let lost: unknown;

  function run(steps: readonly Step[]): Promise<Trace> {
    const program = encode(takesPatterns ? steps : steps.map(spelledOut));
    unanswered.push(program);
    child?.send(program);
    const trace = turn.then(() => answersTo(steps)).finally(() => unanswered.shift());
    turn = trace.catch(() => {});
    return trace;
  }

  async function startAgain(): Promise<void> {
    try {
      child = await start(options);
      child.send(unanswered.join(''));
    } catch (error) {
      lost = error;
    }
  }

  async function answersTo(steps: readonly Step[]): Promise<Trace> {
    const isStopped = (): boolean => closed || options.signal?.aborted === true;
    if (child === undefined && lost === undefined && !isStopped()) await startAgain();
    if (isStopped()) return { observations: [{ fault: 'was interrupted' }] };
    if (child === undefined) throw lost;
    const observations: Observation[] = [];
    const timeoutSeconds = options.timeoutSeconds * patienceWith(steps);
    try {
      while (observations.length < steps.length)
        observations.push(await child.answer(observationSchema, timeoutSeconds));
      return { observations, leaked: (await child.answer(resetAnswer, timeoutSeconds)).leaked };
    } catch (error) {
      if (!(error instanceof ChildFailure)) throw error;
      child.kill();
      child = undefined;
      // A failure while the variables are dropped is laid to the last step.
      return { observations: [...observations.slice(0, steps.length - 1), { fault: error.message }] };
    }
  }

  async function close(): Promise<void> {
    closed = true;
    child?.kill();
    // It may be starting again just now.
    await turn;
    child?.kill();
  }

  return { name, note, resolves, run, close };
}
