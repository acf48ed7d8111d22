import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { closeGpu, GpuUnavailableError, gpuAdapter } from '../../../gpu/index.js';
import type { ParityReport } from '../../../parity/run/report.js';
import { counted } from '../../../parity/text/words.js';
import { runInJobs } from '../../../subjects/jobs.js';
import { parityCheck } from '../checks.js';
import { type Allowance, limited, type StageResult } from './stage.js';

/** Time for processes to start and for a last program to end, before a run is told to stop. */
const graceSeconds = 5;

async function timedParity(
  [first, second]: readonly [string, string],
  jobs: number,
  { seed, signal, secondsLeft, onProgress }: Allowance,
): Promise<ParityReport> {
  const failuresFolder = join('.tensorshift', 'failures');
  const runFor = (seconds: number): Promise<ParityReport> =>
    runInJobs({ first, second, request: { seed, seconds, failuresFolder } }, jobs, {
      signal: limited(signal, seconds + graceSeconds),
      onProgress: ({ done, steps }) => onProgress(done, counted(steps, 'step')),
    });
  let report = await runFor(Math.max(1, secondsLeft()));
  // A very slow machine can spend a short allowance on starting up.
  if (report.programs === 0 && !signal.aborted) report = await runFor(graceSeconds);
  if (signal.aborted) return report;
  // Running out of time is how this run is meant to end.
  return { ...report, interrupted: false, holds: report.failures.length === 0 && report.steps.compared > 0 };
}

export async function parityStage(allowance: Allowance): Promise<StageResult> {
  const report = await timedParity(['legacy', 'modern'], Math.min(4, availableParallelism()), allowance);
  return { parities: [report], checks: [parityCheck(report)] };
}

export async function webgpuStage(allowance: Allowance): Promise<StageResult> {
  const name = 'WebGPU';
  try {
    gpuAdapter();
  } catch (error) {
    if (!(error instanceof GpuUnavailableError)) throw error;
    const required = process.env.CI === 'true';
    const notes = required ? ['With CI=true, an adapter is required.'] : [];
    return { checks: [{ name, outcome: required ? 'fails' : 'not run', summary: error.message, notes }] };
  }
  const report = await timedParity(['modern', 'modern-webgpu'], 1, allowance).finally(closeGpu);
  return { parities: [report], checks: [parityCheck(report, name)] };
}
