import { checklistItem } from '../checklist.js';
import { BuildError } from '../code/bundle.js';
import { sameTree } from '../code/tree.js';
import { type GateName, type GateResult, gateNames, type StepReport } from '../report.js';
import { steps } from '../steps/index.js';
import { benchmarkGate } from './benchmark.js';
import type { Candidate } from './candidate.js';
import { Inspection } from './inspection.js';
import { type ParityOptions, parityGate } from './parity.js';
import type { Verdict } from './result.js';
import { WorkerFailure } from './worker.js';

export interface GateOptions extends ParityOptions {
  /** By default, all four. */
  readonly gates?: readonly GateName[];
  /** Of the candidate's tree, if there is one already. */
  readonly inspection?: Inspection;
  onGate?(gate: GateName): void;
}

/** Code that cannot be built or run has failed the gate. Any other error is ours. */
function failedBy(error: unknown): Verdict {
  const findings =
    error instanceof BuildError
      ? error.findings
      : error instanceof WorkerFailure
        ? [error.obstacle]
        : undefined;
  if (findings === undefined) throw error;
  return {
    summary: 'could not finish',
    obstacles: findings.map((finding) => ({ ...finding, against: 'It builds and runs' })),
  };
}

/** Runs the gates in order. The two that run the code wait until all before them have passed. */
export async function runGates(candidate: Candidate, options: GateOptions): Promise<StepReport> {
  let { inspection } = options;
  async function inspect(): Promise<Inspection> {
    inspection ??= await Inspection.of(candidate.tree, steps.slice(0, candidate.step));
    return inspection;
  }
  const gates: GateResult[] = [];
  const passing = (): boolean => gates.every(({ outcome }) => outcome !== 'failed');
  const unchanged =
    candidate.step === 0 && sameTree(candidate.tree, candidate.before)
      ? { summary: 'nothing to compare: this is legacy, unchanged', obstacles: [] }
      : undefined;
  const runners: Record<GateName, () => Promise<Verdict | undefined>> = {
    types: async () => (await inspect()).types(),
    probes: async () =>
      passing() || (await inspect()).parses ? (await inspect()).probes(candidate.step) : undefined,
    parity: async () => (passing() ? (unchanged ?? parityGate(candidate, options)) : undefined),
    benchmark: async () => (passing() ? (unchanged ?? benchmarkGate(candidate)) : undefined),
  };
  for (const gate of gateNames) {
    const started = performance.now();
    const wanted = options.gates?.includes(gate) ?? true;
    if (wanted) options.onGate?.(gate);
    const verdict = wanted ? await runners[gate]().catch(failedBy) : undefined;
    gates.push({
      gate,
      outcome: verdict === undefined ? 'not run' : verdict.obstacles.length > 0 ? 'failed' : 'passed',
      summary: wanted ? 'waits for the gates above' : 'not asked for',
      obstacles: [],
      skipped: [],
      ...verdict,
      seconds: (performance.now() - started) / 1000,
    });
  }
  const holds = passing() && gates.some(({ outcome }) => outcome === 'passed');
  return { ...checklistItem(candidate.step), holds, gates };
}
