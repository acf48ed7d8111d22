import { announce, loadBuild } from './build.js';
import { type WorkloadName, workloads } from './workloads.js';

const prepared = new Map<WorkloadName, readonly [number, () => unknown]>();

/** Nanoseconds for one operation, over a batch that takes about this much processor time. */
export async function time(name: WorkloadName, milliseconds: number): Promise<number> {
  const design = await loadBuild();
  announce({ workload: name });
  const [operations, work] = prepared.get(name) ?? workloads[name](design);
  prepared.set(name, [operations, work]);
  const [wallStart, processorStart] = [performance.now(), process.cpuUsage()];
  function elapsed(): number {
    const wall = performance.now() - wallStart;
    // Windows counts processor time in ticks that are longer than a batch.
    if (wall < milliseconds || process.platform === 'win32') return wall;
    const { user, system } = process.cpuUsage(processorStart);
    return (user + system) / 1000;
  }
  for (let calls = 1; ; calls++) {
    const scope = new design.Scope();
    work();
    scope[Symbol.dispose]();
    const spent = elapsed();
    if (spent >= milliseconds) return (spent * 1e6) / (calls * operations);
  }
}
