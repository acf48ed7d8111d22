import { writeWhole } from '../support/write-whole.js';
import { chromeTrace } from './chrome-trace.js';
import type { Recording } from './events.js';
import { probe } from './hooks.js';
import { instrument } from './instrument.js';
import { Recorder } from './recorder.js';
import { summaryTable } from './table.js';

export interface ProfileOptions {
  /** How many events are kept for the trace; 100,000 by default. The summary always covers the whole run. */
  readonly maxEvents?: number;
}

export interface Profile extends Recording {
  /** The calls with the most self time, 20 by default, and the memory traffic of each device. */
  table(rows?: number): string;
  /** The text of a trace file for Perfetto or chrome://tracing. */
  chromeTrace(): string;
  /** Needs Node; in a browser, use `chromeTrace`. */
  writeChromeTrace(path: string): void;
}

export interface RunningProfile extends Disposable {
  /** Stopping again returns the same profile. */
  stop(): Profile;
}

function checkCount(call: string, name: string, count: number): void {
  if (count >= 0 && (Number.isInteger(count) || count === Number.POSITIVE_INFINITY)) return;
  throw new RangeError(`${call}: ${name} must be a whole number from 0 up, or Infinity, but is ${count}.`);
}

function profileOf(recording: Recording): Profile {
  return {
    ...recording,
    table(rows = 20) {
      checkCount('Profile.table', 'rows', rows);
      return summaryTable(recording, rows);
    },
    chromeTrace: () => chromeTrace(recording),
    writeChromeTrace(path) {
      if (!globalThis.process?.getBuiltinModule)
        throw new Error('Profile.writeChromeTrace: there are no files here. Use chromeTrace().');
      try {
        writeWhole(path, chromeTrace(recording));
      } catch (cause) {
        throw new Error(`Profile.writeChromeTrace: cannot write ${path}: ${cause}`, { cause });
      }
    },
  };
}

/** Records the calls of every design loaded so far, until `stop`. */
export function startProfile({ maxEvents = 100_000 }: ProfileOptions = {}): RunningProfile {
  checkCount('startProfile', 'maxEvents', maxEvents);
  if (probe.sink)
    throw new Error('startProfile: a profile is already running. Use span() to mark a part of it.');
  const restore = instrument();
  const recorder = new Recorder(maxEvents);
  probe.sink = recorder;
  let finished: Profile | undefined;
  const stop = (): Profile => {
    if (!finished) {
      probe.sink = null;
      finished = profileOf(recorder.finish());
      restore();
    }
    return finished;
  };
  return { stop, [Symbol.dispose]: stop };
}

/** Profiles one function. An asynchronous one is followed until it settles. */
export function profile(work: () => Promise<unknown>, options?: ProfileOptions): Promise<Profile>;
export function profile(work: () => unknown, options?: ProfileOptions): Profile;
export function profile(work: () => unknown, options?: ProfileOptions): Profile | Promise<Profile> {
  const { stop } = startProfile(options);
  try {
    const result = work();
    return result instanceof Promise ? result.finally(stop).then(stop) : stop();
  } catch (error) {
    stop();
    throw error;
  }
}

/** Gives a synchronous stretch of your own code a row and a slice. Without a profile it only runs it. */
export function span<Result>(name: string, work: () => Result): Result {
  return probe.sink ? probe.sink.call(name, [], work) : work();
}
