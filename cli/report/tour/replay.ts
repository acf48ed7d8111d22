import { setImmediate } from 'node:timers/promises';
import { readPrograms } from '../../../parity/calls/read-programs.js';
import { recordingFiles } from '../../../parity/program/files.js';
import { type ReplayReport, replayPrograms } from '../../../parity/run/replay.js';
import { addTo } from '../../../parity/run/report.js';
import { openLocalSubject } from '../../../subjects/open.js';
import { replayCheck } from '../checks.js';
import type { Allowance, StageResult } from './stage.js';

function joined(a: ReplayReport, b: ReplayReport): ReplayReport {
  const skipped = { ...a.skipped };
  for (const [reason, count] of Object.entries(b.skipped)) addTo(skipped, reason, count);
  const [compared, failures] = [a.compared + b.compared, [...a.failures, ...b.failures]];
  const holds = compared > 0 && failures.length === 0;
  return { ...a, holds, programs: a.programs + b.programs, compared, skipped, failures };
}

/** Replays the real library's recordings on both designs, a file at a time until the time is up. */
export async function replayStage({ secondsLeft, signal, onProgress }: Allowance): Promise<StageResult> {
  const subjects = await Promise.all(['legacy', 'modern'].map(openLocalSubject));
  const files = recordingFiles();
  const replays: ReplayReport[] = [];
  let done = 0;
  do {
    const programs = new Map([[files[done], readPrograms(files[done])]]);
    for (const [index, subject] of subjects.entries()) {
      const report = await replayPrograms(subject, programs);
      replays[index] = done === 0 ? report : joined(replays[index], report);
    }
    onProgress(++done / files.length);
    // Subjects in this process never wait, and signals would go unheard.
    await setImmediate();
  } while (done < files.length && secondsLeft() > 0 && !signal.aborted);
  const cut =
    done < files.length ? [`The replay was cut short, after ${done} of ${files.length} files.`] : [];
  const [legacy, modern] = replays;
  return {
    replays,
    checks: [
      replayCheck(legacy, ['These are answers of the real C++ Cytnx, the wrong ones included.']),
      replayCheck(modern, ['Each program counts up to the step where modern is meant to differ.', ...cut]),
    ],
  };
}
