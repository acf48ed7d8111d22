import type { Command } from 'commander';
import { mergeReportFiles } from '../parity/run/report-file.js';
import { type OutputFlags, outputParity, withOutputOptions } from './parity-output.js';

export function addMergeCommand(program: Command): void {
  withOutputOptions(program.command('merge'))
    .description('join the shards of a parity run into one verdict')
    .argument('<reports...>', 'what `parity --shard I/N --json` printed, one file for each shard')
    .action((paths: string[], flags: OutputFlags) => outputParity(mergeReportFiles(paths), flags));
}
