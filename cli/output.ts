import { SingleBar } from 'cli-progress';

export const printJson = (value: unknown): void => console.log(JSON.stringify(value));

/** A run that compared nothing, or was cut short, is neither a pass nor a difference. */
export function exitStatusOf({
  holds,
  failures,
}: {
  holds: boolean;
  failures: readonly unknown[];
}): 0 | 1 | 2 {
  return holds ? 0 : failures.length > 0 ? 1 : 2;
}

export interface ProgressBar {
  /** `done` runs from 0 to 1. */
  update(done: number, detail?: string): void;
}

/** Shows a bar on a terminal while `work` runs, and nothing in a pipe. */
export async function withProgress<T>(title: string, work: (bar: ProgressBar) => Promise<T>): Promise<T> {
  const bar = new SingleBar({
    format: `${title} {bar} {percentage}% {detail}`,
    barsize: 24,
    clearOnComplete: true,
    gracefulExit: false,
    linewrap: true,
  });
  bar.start(1, 0, { detail: '' });
  try {
    return await work({ update: (done, detail = '') => bar.update(done, { detail }) });
  } finally {
    bar.stop();
  }
}

/** The first Ctrl-C asks `work` to wind up, and a second one ends the process. */
export async function untilInterrupted<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  let firstAt = 0;
  const interrupt = (): void => {
    // npm passes on the same Ctrl-C that the terminal has already sent.
    if (controller.signal.aborted && performance.now() - firstAt > 500) process.exit(2);
    if (!controller.signal.aborted) firstAt = performance.now();
    controller.abort();
  };
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'];
  for (const name of signals) process.on(name, interrupt);
  try {
    return await work(controller.signal);
  } finally {
    for (const name of signals) process.off(name, interrupt);
  }
}
