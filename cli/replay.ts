import { statSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { readPrograms } from '../parity/calls/read-programs.js';
import { programFilesIn, recordingFiles } from '../parity/program/files.js';
import { replayPrograms, type Standard, standards } from '../parity/run/replay.js';
import { describeReplay } from '../parity/text/replay.js';
import { openSubject } from '../subjects/open.js';
import { seconds, subjectHelp, timeoutHelp } from './arguments.js';
import { exitStatusOf, printJson, untilInterrupted, withProgress } from './output.js';

interface Flags {
  readonly as?: Standard;
  readonly timeout?: number;
  readonly json?: boolean;
}

const filesAt = (path: string): string[] =>
  statSync(path, { throwIfNoEntry: false })?.isDirectory() ? programFilesIn(path) : [path];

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
    .option('--timeout <seconds>', timeoutHelp, seconds)
    .option('--json', 'print the report as JSON')
    .action(async (name: string, paths: string[], flags: Flags) => {
      const files = paths.length === 0 ? recordingFiles() : paths.flatMap(filesAt);
      const programs = new Map(files.map((file) => [file, readPrograms(file)]));
      const report = await untilInterrupted(async (signal) => {
        // Exiting ends a subject's process, which dying of the signal would not.
        signal.addEventListener('abort', () => process.exit(2));
        const subject = await openSubject(name, { timeoutSeconds: flags.timeout });
        const count = [...programs.values()].flat().length;
        return withProgress('replay', (bar) =>
          replayPrograms(subject, programs, flags.as, (done) => bar.update(done / count)),
        ).finally(() => subject.close());
      });
      if (flags.json) printJson(report);
      else console.log(describeReplay(report));
      process.exitCode = exitStatusOf(report);
    });
}
