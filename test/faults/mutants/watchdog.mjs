// A thread that ends its process once one program has taken too much. It goes by CPU time, which no load changes.
import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';

const mostSeconds = 10;
const mostBytes = 2 ** 32;

const cpuSeconds = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;
let last = { steps: -1, since: 0 };

setInterval(() => {
  const steps = Atomics.load(workerData, 0);
  if (steps !== last.steps) last = { steps, since: cpuSeconds() };
  const hangs = cpuSeconds() - last.since > mostSeconds;
  if (!hangs && process.memoryUsage.rss() < mostBytes) return;
  writeSync(1, JSON.stringify({ caught: true, steps, cause: hangs ? 'a hang' : 'memory without end' }));
  process.kill(process.pid, 'SIGKILL');
}, 250);
