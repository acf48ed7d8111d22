import type { NodeSubject } from './cases/case.js';
import { nodeEntrant } from './entrants.js';
import type { Footprint, Growth } from './results.js';
import { finished, type Race, type Times, timeInRounds } from './rounds.js';
import { ratioOfMedians } from './statistics.js';
import { startWorker } from './worker/start.js';

export interface Step {
  readonly case: string;
  readonly subject: NodeSubject;
  /** The second gives ten times the elements. */
  readonly sizes: readonly [number, number];
  /** The powers of the size by which the elements and the work grow. */
  readonly rank: number;
  readonly order: number;
}

const matrix = { subject: 'modern', sizes: [1000, 3162], rank: 2, order: 2 } as const;

const steps: readonly Step[] = [
  { ...matrix, case: 'fill', subject: 'modern-typed' },
  ...['add', 'add-permuted', 'transpose', 'slice', 'astype'].map((name) => ({ ...matrix, case: name })),
  { ...matrix, case: 'permute4', sizes: [32, 57], rank: 4, order: 4 },
  { ...matrix, case: 'append', sizes: [100_000, 1_000_000], rank: 1, order: 1 },
  { ...matrix, case: 'matmul', sizes: [200, 632], order: 3 },
];

/** Room for noise. Growth of a higher order would give three times the figure or more. */
const SLACK = 1.25;

export function growthOf(step: Step, [small, large, rawSmall, rawLarge]: readonly Times[]): Growth {
  const factor = step.sizes[1] / step.sizes[0];
  const work = factor ** step.order;
  const time = ratioOfMedians(large.roundsMs, small.roundsMs);
  const rawTime = ratioOfMedians(rawLarge.roundsMs, rawSmall.roundsMs);
  const peakMemory = Number(large.peakBytes) / Number(small.peakBytes);
  const holds =
    time.value <= SLACK * Math.max(work, rawTime.value) && peakMemory <= SLACK * factor ** step.rank;
  return { case: step.case, subject: step.subject, work, time, rawTime, peakMemory, holds };
}

export interface Scaling {
  readonly growth: Growth[];
  readonly footprints: Footprint[];
  readonly times: Times[];
}

export async function measureScaling(race: Race): Promise<Scaling> {
  const scaling: Scaling = { growth: [], footprints: [], times: [] };
  const schedule = { ...race.schedule, rounds: race.schedule.slowRounds };
  for (const [index, step] of steps.entries()) {
    const entries = [step.subject, 'raw' as const].flatMap((subject) =>
      step.sizes.map((size) => ({ ...nodeEntrant(subject), case: step.case, size })),
    );
    const onProgress = (done: number): void => race.onProgress((index + done) / steps.length);
    const field = await timeInRounds(entries, { ...race, schedule, onProgress });
    if (race.signal?.aborted) return scaling;
    scaling.times.push(...field);
    if (field.every(finished)) scaling.growth.push(growthOf(step, field));
  }
  using worker = startWorker();
  return { ...scaling, footprints: await worker.ask('footprints', [1000, 10_000]) };
}
