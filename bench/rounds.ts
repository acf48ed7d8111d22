import { messageOf } from '../support/message-of.js';
import { RemoteError } from '../support/remote.js';
import type { Assignment, Contestant, Readiness } from './contestant.js';
import type { Entrant } from './entrants.js';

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
/** Enough for several collections to fall within a round, where each call makes a large result. */
const ROUND_CALLS = 20;

export const schedules: Record<'full' | 'quick', Schedule> = {
  full: { warmUpMs: 200, rounds: 15, roundMs: 50, slowRounds: 5 },
  quick: { warmUpMs: 100, rounds: 7, roundMs: 25, slowRounds: 2, countsFirstCall: true },
};

export type Entry = Entrant & Omit<Assignment, 'warmUpMs'>;

export interface Times extends Entry, Readiness {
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

/** A process that crashed has its last words added. */
const describe = (error: unknown): string =>
  error instanceof RemoteError && error.ended
    ? `${error.message} ${error.trace.slice(-2000)}`.trim()
    : messageOf(error);

async function prepare(contestant: Contestant, entry: Entry, schedule: Schedule): Promise<Times> {
  const { firstMs = 0, ...readiness }: Readiness & { error?: string } = await contestant
    .prepare({ case: entry.case, size: entry.size, warmUpMs: schedule.warmUpMs })
    .catch((error: unknown) => ({ error: describe(error) }));
  const roundsMs = schedule.countsFirstCall && firstMs > SLOW_MS ? [firstMs] : [];
  return { ...entry, ...readiness, roundsMs, samples: roundsMs.length };
}

export const finished = (times: Times): boolean =>
  times.error === undefined && times.unavailable === undefined;

/** Times the entries one at a time, in rounds whose order rotates. */
export async function timeInRounds(entries: readonly Entry[], race: Race): Promise<Times[]> {
  const { rounds, roundMs, slowRounds } = race.schedule;
  const contestants: Contestant[] = [];
  const field: Times[] = [];
  try {
    for (const entry of entries) {
      if (race.signal?.aborted) return [];
      const contestant = entry.start(race.signal);
      contestants.push(contestant);
      field.push(await prepare(contestant, entry, race.schedule));
      race.onProgress((0.3 * field.length) / entries.length);
    }
    for (let round = 0; round < rounds; round++) {
      for (let turn = 0; turn < field.length; turn++) {
        const index = (round + turn) % field.length;
        const times = field[index];
        const hasEnough = round >= slowRounds && Math.min(...times.roundsMs) > SLOW_MS;
        if (!finished(times) || hasEnough || times.roundsMs.length > round) continue;
        try {
          const { meanMs, calls } = await contestants[index].round({
            milliseconds: roundMs,
            calls: ROUND_CALLS,
          });
          times.roundsMs.push(meanMs);
          times.samples += calls;
        } catch (error) {
          times.error = describe(error);
        }
      }
      race.onProgress(0.3 + (0.7 * (round + 1)) / rounds);
    }
    return race.signal?.aborted ? [] : field;
  } finally {
    for (const contestant of contestants) contestant[Symbol.dispose]();
  }
}
