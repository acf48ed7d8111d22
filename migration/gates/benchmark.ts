import { counted, figure } from '../../parity/text/words.js';
import { bundle } from '../code/bundle.js';
import type { Obstacle } from '../report.js';
import type { Candidate } from './candidate.js';
import { interleave } from './interleave.js';
import type { Verdict } from './result.js';
import { compareSpeed } from './slowdown.js';
import { suspectsOf } from './suspects.js';
import { workloadNames } from './worker/workloads.js';

const rounds = 14;

export async function benchmarkGate({ step, tree, before, lastGood = before }: Candidate): Promise<Verdict> {
  const builds = [await bundle(before), await bundle(tree)];
  const timings = await compareSpeed(workloadNames, async (names) => {
    const [first, second] = await interleave(builds, names, rounds);
    return names.map((_, index) => [first[index], second[index]]);
  });
  const baseline = step > 1 ? `step ${step - 1}` : 'legacy';
  const obstacles: Obstacle[] = [];
  for (const [index, timing] of timings.entries()) {
    if (timing.slowdown <= timing.limit) continue;
    obstacles.push({
      against: `It is not much slower than ${baseline}`,
      message:
        `${timing.name} takes ${timing.slowdown.toFixed(1)} times as long: ${figure(timing.after)} ns against ` +
        `${figure(timing.before)} ns. The limit is ${timing.limit.toFixed(1)}, and the noise ${figure(timing.noise * 100)}%.`,
      ...(await suspectsOf({ workload: workloadNames[index] }, builds[1], lastGood, tree)),
    });
  }
  const [worst] = timings.toSorted((a, b) => b.slowdown - a.slowdown);
  const summary = `${counted(timings.length, 'case')}; at worst ${worst.slowdown.toFixed(2)} times ${baseline} (${worst.name})`;
  return { summary, obstacles, timings };
}
