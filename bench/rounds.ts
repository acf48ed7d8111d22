import { messageOf } from '../support/message-of.js';
import { type SubjectProcess, startNodeSubject } from './subject-process.js';
import type { Assignment, Readiness } from './worker/service.js';

export interface Schedule {
  readonly warmUpMs: number;
  readonly rounds: number;
  readonly roundMs: number;
  /** A subject that needs more than `SLOW_MS` for a call stops after so many rounds. */
  readonly slowRounds: number;
  /** Whether such a subject's first call at full size counts as its first round. */
  readonly countsFirstCall?: boolean;
}

const SLOW_MS = 500;

export const schedules: Record<'full' | 'quick', Schedule> = {
  full: { warmUpMs: 200, rounds: 15, roundMs: 50, slowRounds: 5 },
  quick: { warmUpMs: 100, rounds: 7, roundMs: 25, slowRounds: 2, countsFirstCall: true },
};

export type Entrant = Omit<Assignment, 'warmUpMs'>;

export interface Times extends Entrant, Readiness {
  readonly roundsMs: number[];
  samples: number;
  error?: string;
}

export interface Race {
  readonly schedule: Schedule;
  readonly signal?: AbortSignal;
  /** `done` runs from 0 to 1. */
  onProgress(done: number): void;
}

async function prepare(process: SubjectProcess, entrant: Entrant, schedule: Schedule): Promise<Times> {
  const { firstMs = 0, ...readiness }: Readiness & { error?: string } = await process
    .ask('prepare', { ...entrant, warmUpMs: schedule.warmUpMs })
    .catch((error: unknown) => ({ error: messageOf(error) }));
  const roundsMs = schedule.countsFirstCall && firstMs > SLOW_MS ? [firstMs] : [];
  return { ...entrant, ...readiness, roundsMs, samples: roundsMs.length };
}

export const finished = (times: Times): boolean =>
  times.error === undefined && times.unavailable === undefined;

/** Times the entrants one at a time, in rounds whose order rotates. */
export async function timeInRounds(entrants: readonly Entrant[], race: Race): Promise<Times[]> {
  const { rounds, roundMs, slowRounds } = race.schedule;
  const processes: SubjectProcess[] = [];
  const field: Times[] = [];
  try {
    for (const entrant of entrants) {
      if (race.signal?.aborted) return [];
      const process = startNodeSubject(race.signal);
      processes.push(process);
      field.push(await prepare(process, entrant, race.schedule));
      race.onProgress((0.3 * field.length) / entrants.length);
    }
    for (let round = 0; round < rounds; round++) {
      for (let turn = 0; turn < field.length; turn++) {
        const index = (round + turn) % field.length;
        const times = field[index];
        const hasEnough = round >= slowRounds && Math.min(...times.roundsMs) > SLOW_MS;
        if (!finished(times) || hasEnough || times.roundsMs.length > round) continue;
        try {
          const { medianMs, samples } = await processes[index].ask('round', roundMs);
          times.roundsMs.push(medianMs);
          times.samples += samples;
        } catch (error) {
          times.error = messageOf(error);
        }
      }
      race.onProgress(0.3 + (0.7 * (round + 1)) / rounds);
    }
    return race.signal?.aborted ? [] : field;
  } finally {
    for (const process of processes) process[Symbol.dispose]();
  }
}
