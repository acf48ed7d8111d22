import { inParallel, parallelism } from '../support/processes.js';
import { type GateOptions, runGates } from './gates/run-gates.js';
import { measure } from './measure/measure.js';
import { gateNames, type VerifyReport } from './report.js';
import { referenceTree } from './series.js';
import { steps as allSteps } from './steps/index.js';

export interface VerifyOptions extends Pick<GateOptions, 'seed' | 'gates' | 'patienceSeconds'> {
  /** By default, all. */
  readonly steps?: readonly number[];
  /** `done` runs from 0 to 1. */
  onProgress?(done: number, detail: string): void;
}

/** Runs the gates on our own solutions. A full run that holds also measures the proposal's claims. */
export async function verify(options: VerifyOptions): Promise<VerifyReport> {
  const started = performance.now();
  const { seed, gates = gateNames, steps = allSteps.map((_, index) => index + 1) } = options;
  const full = options.steps === undefined && gates.length === gateNames.length;
  const candidates = steps.map((step) => ({
    name: `step-${step}`,
    step,
    tree: referenceTree(step),
    before: referenceTree(step - 1),
  }));
  const parts = steps.length * gates.length * (full ? 1.1 : 1);
  let begun = 0;
  const reports = await inParallel(candidates, parallelism, (candidate) =>
    runGates(candidate, {
      ...options,
      jobs: Math.max(1, Math.floor(parallelism / steps.length)),
      onGate: (gate) => options.onProgress?.(begun++ / parts, `step ${candidate.step}: ${gate}`),
    }),
  );
  const holds = reports.length > 0 && reports.every((report) => report.holds);
  if (full && holds) options.onProgress?.(begun / parts, 'measuring');
  const measurements = full && holds ? await measure() : undefined;
  return { holds, seed, seconds: (performance.now() - started) / 1000, steps: reports, measurements };
}
