import { statSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { readPrograms } from '../parity/calls/read-programs.js';
import { programFilesIn, recordingFiles } from '../parity/program/files.js';
import { type ReplayReport, replayPrograms, type Standard, standards } from '../parity/run/replay.js';
import { SubjectLost } from '../parity/subjects/subject.js';
import { describeReplay } from '../parity/text/replay.js';
import { harmless } from '../parity/text/words.js';
import { openSubject } from '../subjects/open.js';
import { UsageError } from '../support/usage-error.js';
import { seconds, subjectHelp, timeoutHelp } from './arguments.js';
import { exitStatusOf, printJson, untilInterrupted, withProgress } from './output.js';

interface Flags {
  readonly as?: Standard;
  readonly bisect?: boolean;
  readonly timeout?: number;
  readonly json?: boolean;
}

const filesAt = (path: string): string[] =>
  statSync(path, { throwIfNoEntry: false })?.isDirectory() ? programFilesIn(path) : [path];

/** What `git bisect run` takes for a commit that cannot be tested, and for a reason to stop. */
const bisectStatus = { skip: 125, stop: 128 };

async function replay(name: string, paths: readonly string[], flags: Flags): Promise<ReplayReport> {
  const files = paths.length === 0 ? recordingFiles() : paths.flatMap(filesAt);
  const programs = new Map(files.map((file) => [file, readPrograms(file)]));
  return untilInterrupted(async (signal) => {
    // Exiting ends a subject's process, which dying of the signal would not.
    signal.addEventListener('abort', () => process.exit(flags.bisect ? bisectStatus.stop : 2));
    const subject = await openSubject(name, { timeoutSeconds: flags.timeout }).catch((error: unknown) => {
      throw error instanceof UsageError ? new SubjectLost(error.message) : error;
    });
    const count = [...programs.values()].flat().length;
    return withProgress('replay', (bar) =>
      replayPrograms(subject, programs, flags.as, (done) => bar.update(done / count)),
    ).finally(() => subject.close());
  });
}

/** Status 2 would mark the commit as bad. */
function statusForBisect(report: ReplayReport): number {
  if (report.failures.length > 0) return 1;
  return report.holds && report.skipped.unsupported === undefined ? 0 : bisectStatus.skip;
}

export function addReplayCommand(program: Command): void {
  program
    .command('replay')
    .description('run recorded programs or a saved failure on a subject')
    .argument('<subject>', subjectHelp)
    .argument('[files...]', "program files or folders of them (default: the real library's recordings)")
    .addOption(
      new Option(
        '--as <standard>',
        'whose answers to demand where the designs part (default: by subject)',
      ).choices(standards),
    )
    .option('--bisect', 'for `git bisect run`: exit with 125 if the subject cannot run the program')
    .option('--timeout <seconds>', timeoutHelp, seconds)
    .option('--json', 'print the report as JSON')
    .action(async (name: string, paths: string[], flags: Flags) => {
      try {
        const report = await replay(name, paths, flags);
        if (flags.json) printJson(report);
        else console.log(describeReplay(report));
        process.exitCode = flags.bisect ? statusForBisect(report) : exitStatusOf(report);
      } catch (error) {
        if (!flags.bisect) throw error;
        console.error(error instanceof UsageError ? harmless(error.message) : error);
        process.exitCode = error instanceof SubjectLost ? bisectStatus.skip : bisectStatus.stop;
      }
    });
}
