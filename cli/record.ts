import { existsSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import type { Command } from 'commander';
import { writePrograms } from '../parity/program/files.js';
import { recordPrograms } from '../parity/run/record.js';
import { commandLine, counted } from '../parity/text/words.js';
import { freshSeed } from '../subjects/check.js';
import { openSubject } from '../subjects/open.js';
import { UsageError } from '../support/usage-error.js';
import { seconds, seed, subjectHelp, timeoutHelp, wholeNumber } from './arguments.js';
import { printJson, untilInterrupted, withProgress } from './output.js';

interface Flags {
  readonly seed?: number;
  readonly runs: number;
  readonly sweep: boolean;
  readonly force?: boolean;
  readonly timeout?: number;
  readonly json?: boolean;
}

async function record(name: string, file: string, flags: Flags, signal: AbortSignal): Promise<void> {
  if (existsSync(file) && !flags.force)
    throw new UsageError(`${file} exists already. Use --force to replace it.`);
  const subject = await openSubject(name, { timeoutSeconds: flags.timeout, signal });
  const options = { ...flags, seed: flags.seed ?? freshSeed(), signal };
  const programs = await withProgress('record', (bar) =>
    recordPrograms(subject, { ...options, onProgress: (done) => setImmediate(bar.update(done)) }),
  ).finally(() => subject.close());
  if (programs.length === 0) throw new UsageError(`${subject.name} ran no step, so nothing was recorded.`);
  // Replaying refusals alone would pass any build that is as broken.
  if (programs.every(({ steps }) => steps.every(({ expect }) => expect?.error)))
    throw new UsageError(`${subject.name} refused every step, so nothing was recorded. Check that it works.`);
  writePrograms(file, programs);
  const steps = programs.reduce((count, program) => count + program.steps.length, 0);
  if (signal.aborted) process.exitCode = 2;
  if (flags.json)
    return printJson({
      file,
      seed: options.seed,
      programs: programs.length,
      steps,
      interrupted: signal.aborted,
    });
  console.log(
    `${signal.aborted ? 'Interrupted. ' : ''}Recorded ${counted(steps, 'step')} in ${counted(programs.length, 'program')}.`,
  );
  console.log(`After your change: ${commandLine('replay', [name, file])}`);
}

export function addRecordCommand(program: Command): void {
  program
    .command('record')
    .description('save what a subject does on generated programs, to replay after changing it')
    .argument('<subject>', subjectHelp)
    .argument('<file>', 'where to save them; a name ending in .gz is compressed')
    .option('--seed <n>', 'repeat a run (default: a fresh seed)', seed)
    .option('--runs <n>', 'random programs after the sweep', wholeNumber(0, 50_000), 5000)
    .option('--no-sweep', 'leave out the sweep over calls, dtype pairs and layouts')
    .option('--force', 'replace the file if it exists')
    .option('--timeout <seconds>', timeoutHelp, seconds)
    .option('--json', 'print the counts as JSON')
    .action((name: string, file: string, flags: Flags) =>
      untilInterrupted((signal) => record(name, file, flags, signal)),
    );
}
