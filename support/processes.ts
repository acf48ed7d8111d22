import { type ChildProcess, type SpawnOptions, spawn } from 'node:child_process';
import { availableParallelism } from 'node:os';

/** How many processes work at once. */
export const parallelism: number = Math.min(availableParallelism(), 8);

const running = new Set<ChildProcess>();
process.once('exit', () => {
  for (const child of running) child.kill('SIGKILL');
});

export interface Ending {
  readonly succeeded: boolean;
  /** As in `exited with status 1`. */
  readonly how: string;
  /** Standard output and error, as they came. */
  readonly output: string;
}

const mostOutput = 2 ** 22;

/** Follows a child to its end. Unless it `endsItself` when left alone, it is killed as this process exits. */
export function endingOf(
  child: ChildProcess,
  { endsItself = false, streams = [child.stdout, child.stderr] } = {},
): Promise<Ending> {
  if (!endsItself) running.add(child);
  let output = '';
  for (const stream of streams) {
    stream?.setEncoding('utf8').on('data', (chunk: string) => {
      if (output.length < mostOutput) output += chunk;
    });
  }
  return new Promise((resolve) => {
    const end = (succeeded: boolean, how: string): void => {
      running.delete(child);
      resolve({ succeeded, how, output });
    };
    child.on('error', (error) => end(false, `failed: ${error.message}`));
    child.on('close', (status, signal) =>
      end(status === 0, signal ? `was ended by ${signal}` : `exited with status ${status}`),
    );
  });
}

/** Runs Node on these arguments. */
export const runNode = (args: readonly string[], options: SpawnOptions = {}): Promise<Ending> =>
  endingOf(spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'pipe'], ...options }));

/** Like `Promise.all` over `items`, with at most `width` at work at once. */
export async function inParallel<Item, Result>(
  items: readonly Item[],
  width: number,
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  const waiting = items.entries();
  async function lane(): Promise<void> {
    for (const [index, item] of waiting) results[index] = await work(item);
  }
  await Promise.all(Array.from({ length: width }, lane));
  return results;
}
