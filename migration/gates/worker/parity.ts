import type { Design } from '../../../api/index.js';
import { GpuUnavailableError, gpuAdapter, gpuStatistics } from '../../../gpu/index.js';
import { readPrograms } from '../../../parity/calls/read-programs.js';
import { toCode } from '../../../parity/calls/to-code.js';
import type { Difference } from '../../../parity/compare/difference.js';
import type { Shard } from '../../../parity/generate/schedule.js';
import { ledgerEntries } from '../../../parity/ledger/index.js';
import { recordingFiles } from '../../../parity/program/files.js';
import type { Step } from '../../../parity/program/types.js';
import type { Budget } from '../../../parity/run/budget.js';
import { replayPrograms, type Standard } from '../../../parity/run/replay.js';
import { checkedSteps, total } from '../../../parity/run/report.js';
import { runBetween } from '../../../parity/run/request.js';
import { witnessComplaint } from '../../../parity/run/witnesses.js';
import { designSubject } from '../../../parity/subjects/design.js';
import { legacyOnGpu, legacySubject } from '../../../parity/subjects/legacy.js';
import { resolves, type Subject } from '../../../parity/subjects/subject.js';
import { counted } from '../../../parity/text/words.js';
import type { Obstacle } from '../../report.js';
import { type Activity, announce, loadBuild } from './build.js';
import { dmrgObstacles, forms, nameOfDmrg } from './dmrg.js';

export type Part =
  | { readonly part: 'leak count' | 'witnesses' | 'DMRG' }
  | { readonly part: 'recordings'; readonly standard?: Standard }
  | {
      readonly part: 'generated' | 'WebGPU';
      readonly seed: number;
      readonly budget: Budget;
      readonly shard?: Shard;
    };

export type ParityJob = Part & Pick<Subject, 'name' | 'resolves'>;

export interface PartResult {
  /** Steps, witnesses or runs of DMRG. */
  readonly checked: number;
  readonly failures: readonly (Obstacle & { readonly rerun?: Activity })[];
  /** Why there is no GPU. */
  readonly unavailable?: string;
}

type Failure = PartResult['failures'][number];

interface Shown {
  readonly steps: readonly Step[];
  readonly difference: Difference;
  readonly sides: readonly string[];
}

const mostShown = 3;

function failureOf(
  against: string,
  message: string,
  { steps, difference, sides }: Shown,
  device = -1,
): Failure {
  const { aspect, place, left, right } = difference;
  return {
    against: aspect === 'leak' ? 'Every allocation is freed' : against,
    message,
    detail: [...toCode(steps), '', `${place}   ${sides[0]} ${left}   ${sides[1]} ${right}`],
    rerun: { steps, device },
  };
}

function leakCount(design: Design): PartResult {
  const before = design.live_allocations?.() ?? 0;
  using _scope = new design.Scope();
  design.zeros([4]);
  if ((design.live_allocations?.() ?? 0) > before) return { checked: 1, failures: [] };
  const message =
    'live_allocations() must be exported, and rise when a tensor is made, or no leak could be seen.';
  return { checked: 1, failures: [{ against: 'Every allocation is freed', message }] };
}

async function recordings(subject: Subject, standard?: Standard): Promise<PartResult> {
  const files = new Map(recordingFiles().map((file) => [file, readPrograms(file)]));
  const report = await replayPrograms(subject, files, standard);
  const shortest = report.failures.toSorted((a, b) => a.step - b.step).slice(0, 1);
  const failures = shortest.map(({ file, program, step, difference }) => {
    const steps =
      files
        .get(file)
        ?.find(({ id }) => id === program)
        ?.steps.slice(0, step) ?? [];
    const message = `${counted(report.failures.length, 'recorded program')} of ${report.programs} failed. The shortest is ${program}:`;
    return failureOf("It does what the real library's recordings show", message, {
      steps,
      difference,
      sides: ['recorded', subject.name],
    });
  });
  const lacking = report.skipped.unsupported ?? 0;
  if (lacking > 0)
    failures.push({
      against: 'The public API is unchanged',
      message: `${counted(lacking, 'recorded step')} could not run, after an UnsupportedError.`,
    });
  return { checked: report.compared, failures };
}

async function witnesses(subject: Subject): Promise<PartResult> {
  const legacy = await legacySubject();
  const resolved = ledgerEntries.filter(({ id }) => resolves(subject, id));
  const failures: Failure[] = [];
  for (const { id, reason, witness } of resolved) {
    const complaint = await witnessComplaint({ first: legacy, second: subject, legacy }, ledgerEntries, id);
    if (complaint === undefined) continue;
    const detail = [...toCode(witness), '', complaint];
    failures.push({ against: `The ledger entry ${id} is resolved`, message: reason, detail });
  }
  return { checked: resolved.length, failures };
}

async function generated(
  first: Subject,
  subject: Subject,
  job: Extract<Part, { seed: number }>,
  device: number,
): Promise<PartResult> {
  const report = await runBetween(first, subject, { ...job.budget, seed: job.seed, shard: job.shard });
  const against = `It agrees with ${first.name}, apart from known differences`;
  const failures = report.failures
    .slice(0, mostShown)
    .map((failure) => failureOf(against, `${failure.cause} (seed ${job.seed}):`, failure, device));
  if (total(report.unsupported) > 0)
    failures.push({
      against,
      message: `It throws UnsupportedError from ${Object.keys(report.unsupported).join(', ')}.`,
    });
  return { checked: checkedSteps(report.steps), failures };
}

function missingGpu(): string | undefined {
  try {
    gpuAdapter();
    return undefined;
  } catch (error) {
    if (error instanceof GpuUnavailableError) return error.message;
    throw error;
  }
}

/** One part of the parity gate, on the build of this process. */
export async function runPart(job: ParityJob): Promise<PartResult> {
  const design = await loadBuild();
  const device = job.part === 'WebGPU' ? design.Device.gpu : design.Device.cpu;
  // The device's own count of buffers is added, since a design need not keep one.
  const live_allocations = (): number => (design.live_allocations?.() ?? 0) + gpuStatistics().liveBuffers;
  const plain = designSubject(
    { ...design, live_allocations },
    { name: job.name, resolves: job.resolves },
    device,
  );
  const subject: Subject = {
    ...plain,
    run(steps) {
      announce({ steps, device });
      return plain.run(steps);
    },
  };
  switch (job.part) {
    case 'leak count':
      return leakCount(design);
    case 'witnesses':
      return witnesses(subject);
    case 'DMRG': {
      const failures = forms.flatMap((form) => {
        announce({ program: nameOfDmrg(form) });
        return dmrgObstacles(design, form);
      });
      return { checked: forms.length, failures };
    }
    case 'recordings':
      return recordings(subject, job.standard);
    case 'generated':
      return generated(await legacySubject(), subject, job, device);
    case 'WebGPU': {
      const unavailable = missingGpu();
      return unavailable === undefined
        ? generated(await legacyOnGpu(), subject, job, device)
        : { checked: 0, failures: [], unavailable };
    }
  }
}
