import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { apply as applyStep } from '../migration/apply.js';
import { check as checkCopy } from '../migration/check.js';
import { checklist } from '../migration/checklist.js';
import { ownFolder, readSource } from '../migration/code/tree.js';
import { changeFiles } from '../migration/copy/change-files.js';
import { WorkingCopy } from '../migration/copy/working-copy.js';
import { measure as measureSteps } from '../migration/measure/measure.js';
import { figuresTable, withTable } from '../migration/measure/table.js';
import { regenerate as regenerateSeries } from '../migration/regenerate.js';
import { type GateName, gateNames } from '../migration/report.js';
import { referenceSeries, Series } from '../migration/series.js';
import {
  describeApply,
  describeCheck,
  describeChecklist,
  describeRegeneration,
  describeVerify,
  migrateCommand,
} from '../migration/text/reports.js';
import { describeStep } from '../migration/text/summary.js';
import { verify as verifySteps } from '../migration/verify.js';
import { harmless } from '../parity/text/words.js';
import { packageRoot } from '../support/package-root.js';
import { parallelism } from '../support/processes.js';
import { UsageError } from '../support/usage-error.js';
import { printJson, withProgress } from './output.js';
import { verifyCheck } from './report/checks.js';
import { outputReport, type ReportFlags } from './report-output.js';

interface Flags {
  readonly json?: boolean;
}

interface GateFlags extends Flags {
  readonly gates?: readonly GateName[];
  readonly seed: number;
  readonly timeout: number;
}

function finish<Report>(
  report: Report,
  flags: Flags,
  describe: (report: Report) => string,
  holds = true,
): void {
  if (flags.json) printJson(report);
  else console.log(describe(report));
  process.exitCode = holds ? 0 : 1;
}

export function status(folder: string | undefined, flags: Flags): void {
  const reached = folder === undefined ? undefined : WorkingCopy.open(folder).step;
  const hint =
    folder === undefined
      ? `Begin with: ${migrateCommand('start', 'DIR')}`
      : `As of its last check. To check it now: ${migrateCommand('check', folder)}`;
  finish(
    { folder, reached, steps: checklist() },
    flags,
    ({ steps }) => `${describeChecklist(steps, reached)}\n\n${harmless(hint)}`,
  );
}

export function start(folder: string, { step }: { step: number }): void {
  WorkingCopy.start(folder, step);
  const made = `${folder} is a working copy of ${step === 0 ? 'legacy' : `step ${step}`}.`;
  console.log(
    harmless(
      `${made} Edit ${join(folder, ownFolder)} as MIGRATION.md says, then run:\n  ${migrateCommand('check', folder)}`,
    ),
  );
}

export async function check(folder: string, flags: GateFlags & { step?: number }): Promise<void> {
  const copy = WorkingCopy.open(folder);
  const report = await withProgress('check', (bar) =>
    checkCopy(copy, {
      ...flags,
      jobs: parallelism,
      patienceSeconds: flags.timeout,
      onGate: (gate) => bar.update(gateNames.indexOf(gate) / gateNames.length, gate),
    }),
  );
  finish(report, flags, describeCheck, report.holds);
}

export function diff(step: number): void {
  process.stdout.write(`${describeStep(step)}\n\n${referenceSeries.patch(step)}`);
}

export async function apply(step: number, folder: string, flags: Flags): Promise<void> {
  const copy = WorkingCopy.open(folder);
  const report = await applyStep(copy, step);
  finish(report, flags, () => describeApply(report, copy.step), report.obstacles.length === 0);
}

export async function verify(steps: number[] | undefined, flags: GateFlags & ReportFlags): Promise<void> {
  const report = await withProgress('verify', (bar) =>
    verifySteps({
      ...flags,
      steps: steps?.length ? [...new Set(steps)] : undefined,
      patienceSeconds: flags.timeout,
      onProgress: bar.update,
    }),
  );
  finish(report, flags, describeVerify, report.holds);
  await outputReport(flags, () => ({
    checks: [verifyCheck(report)],
    verify: report,
    checklist: checklist(),
  }));
}

export async function measure(flags: Flags & { write?: boolean }): Promise<void> {
  const measurements = await withProgress('measure', measureSteps);
  if (flags.write) {
    const name = 'MIGRATION.md';
    const page = readSource(join(packageRoot, name));
    const filled = withTable(page, figuresTable(measurements), name);
    changeFiles(packageRoot, new Map([[name, page]]), new Map([[name, filled]]));
  }
  finish(measurements, flags, figuresTable);
}

export function regenerate(step: number, folder: string, flags: Flags & { base?: string }): void {
  const { base = packageRoot } = flags;
  if (!existsSync(join(base, ownFolder)))
    throw new UsageError(`--base: there is no folder ${join(base, ownFolder)}.`);
  const copy = WorkingCopy.open(folder);
  if (step !== copy.step && step !== copy.step + 1)
    throw new UsageError(
      `${folder} is at step ${copy.step}, so it cannot become step ${step}. Make a copy of that step with: ${migrateCommand('start', 'DIR', '--step', step)}`,
    );
  const series = new Series(packageRoot, referenceSeries.patchFiles, base);
  const report = regenerateSeries(series, step, copy.read(), join(folder, 'conflicts'));
  finish(report, flags, describeRegeneration, report.conflicts.length === 0);
}
