import { processorClock, timeLoop } from '../../../bench/loop.js';
import { announce, loadBuild } from './build.js';
import { type WorkloadName, workloads } from './workloads.js';

const prepared = new Map<WorkloadName, readonly [number, () => unknown]>();

/** Nanoseconds for one operation, over a batch that takes about this much processor time. */
export async function time(name: WorkloadName, milliseconds: number): Promise<number> {
  const design = await loadBuild();
  announce({ workload: name });
  const [operations, work] = prepared.get(name) ?? workloads[name](design);
  prepared.set(name, [operations, work]);
  function call(): void {
    using _scope = new design.Scope();
    work();
  }
  return (timeLoop(call, { milliseconds, clock: processorClock }).meanMs * 1e6) / operations;
}
