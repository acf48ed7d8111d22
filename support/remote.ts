// Calls into a child process: `offer` runs in the child, and `Remote` stands for it in the parent.
import { type ChildProcess, type ForkOptions, fork, type SpawnOptions, spawn } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { messageOf } from './message-of.js';
import { packageRoot } from './package-root.js';
import { type Ending, endingOf } from './processes.js';
import { UsageError } from './usage-error.js';

type Method = (...args: never[]) => unknown;
export type Answer<Called extends Method> = Awaited<ReturnType<Called>>;

interface Request {
  readonly id: number;
  readonly name: string;
  readonly args: readonly unknown[];
}

interface Thrown {
  readonly message: string;
  readonly trace: string;
  readonly isUsageError?: boolean;
}

// `never` lets a value that has crossed as JSON take the type that the service declares.
type Reply = { readonly id: number; readonly value: never; readonly error?: Thrown };
type Message<News> = Reply | { readonly news: News };

/** The call threw in the child, or the child ended without an answer. */
export class RemoteError extends Error {
  /** The stack of what was thrown, or else all that the child printed. */
  readonly trace: string;
  readonly isUsageError: boolean;

  constructor(
    { message, trace, isUsageError = false }: Thrown,
    readonly ended = false,
  ) {
    super(message);
    this.trace = trace;
    this.isUsageError = isUsageError;
  }
}

export interface NodeOptions<News> extends ForkOptions {
  /** Spares the child when this process exits. It then ends as soon as it finds its channel closed. */
  readonly endsItself?: boolean;
  /** Takes what the child gives to `sendNews`. */
  onNews?(news: News): void;
}

export class Remote<Service extends Record<keyof Service, Method>> implements Disposable {
  readonly #waiting = new Map<number, (reply: Reply) => void>();
  #asked = 0;

  private constructor(
    private readonly child: ChildProcess,
    private readonly ended: Promise<Ending>,
    private readonly send: (request: Request) => void,
  ) {}

  /** Starts a module that calls `offer`. Its path is from dist/. */
  static node<Service extends Record<keyof Service, Method>, News = never>(
    module: string,
    args: readonly string[] = [],
    { endsItself, onNews, ...options }: NodeOptions<News> = {},
  ): Remote<Service> {
    const child = fork(join(packageRoot, 'dist', module), args, {
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      ...options,
    });
    // A failure to send is reported as the child's ending, with its reason.
    const send = (request: Request): void => void child.send(request, () => {});
    const remote = new Remote<Service>(child, endingOf(child, { endsItself }), send);
    child.on('message', (message: Message<News>) =>
      'news' in message ? onNews?.(message.news) : remote.#settle(message),
    );
    return remote;
  }

  /** Starts another program, which takes the requests as lines of JSON on its input, and so gives its replies. */
  static program<Service extends Record<keyof Service, Method>>(
    [command, ...args]: readonly string[],
    options: SpawnOptions = {},
  ): Remote<Service> {
    const child = spawn(command, args, { ...options, stdio: 'pipe' });
    child.stdin.on('error', () => {});
    const send = (request: Request): void => void child.stdin.write(`${JSON.stringify(request)}\n`);
    const remote = new Remote<Service>(child, endingOf(child, { streams: [child.stderr] }), send);
    createInterface(child.stdout).on('line', (line) => {
      // A launcher may print a greeting of its own.
      if (line.startsWith('{"id"')) remote.#settle(JSON.parse(line));
    });
    return remote;
  }

  async ask<Name extends keyof Service & string>(
    name: Name,
    ...args: Parameters<Service[Name]>
  ): Promise<Answer<Service[Name]>> {
    const id = this.#asked++;
    const replied = new Promise<Reply>((resolve) => this.#waiting.set(id, resolve));
    this.send({ id, name, args });
    const outcome = await Promise.race([replied, this.ended]);
    if ('how' in outcome)
      throw new RemoteError({ message: `Its process ${outcome.how}.`, trace: outcome.output }, true);
    if (outcome.error !== undefined) throw new RemoteError(outcome.error);
    return outcome.value;
  }

  /** False if it had ended already. */
  kill(): boolean {
    return this.child.kill('SIGKILL');
  }

  /** Lets the child wind up, so that it ends the processes that it started. */
  [Symbol.dispose](): void {
    if (this.child.connected) this.child.disconnect();
    this.child.stdin?.end();
  }

  #settle(reply: Reply): void {
    this.#waiting.get(reply.id)?.(reply);
    this.#waiting.delete(reply.id);
  }
}

const toParent = (message: object): void => void (process.connected && process.send?.(message, () => {}));

export const sendNews = (news: unknown): void => toParent({ news });

const describeThrown = (error: unknown): Thrown => ({
  message: messageOf(error),
  trace: (error instanceof Error && error.stack) || String(error),
  isUsageError: error instanceof UsageError,
});

/** Answers the parent's calls until it lets go. */
export function offer(service: Readonly<Record<string, Method>>): void {
  process.on('message', async ({ id, name, args }: Request) => {
    try {
      toParent({ id, value: await Reflect.apply(service[name], service, args) });
    } catch (error) {
      toParent({ id, error: describeThrown(error) });
    }
  });
  process.on('disconnect', () => process.exit());
}
