#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { harmless } from '../parity/text/words.js';
import { UsageError } from '../support/usage-error.js';
import { addBenchCommand } from './bench.js';
import { addMergeCommand } from './merge.js';
import { addMigrateCommand } from './migrate.js';
import { addParityCommand } from './parity.js';
import { addRecordCommand } from './record.js';
import { addReplayCommand } from './replay.js';
import { addServeCommand } from './serve.js';
import { withStandardStreams } from './standard-streams.js';
import { addTourCommand } from './tour.js';

const program = new Command('tensorshift')
  .description("Cytnx's move from void pointers to typed tensors, with the tests that check it.")
  .addHelpText('afterAll', '\nExit status: 0 holds, 1 a difference or a failed gate, 2 could not run.')
  .exitOverride();

for (const addCommand of [
  addTourCommand,
  addParityCommand,
  addReplayCommand,
  addRecordCommand,
  addMergeCommand,
  addServeCommand,
  addBenchCommand,
  addMigrateCommand,
])
  addCommand(program);

await withStandardStreams(async () => {
  try {
    await program.parseAsync();
  } catch (error) {
    if (error instanceof UsageError) console.error(harmless(error.message));
    else if (!(error instanceof CommanderError)) console.error(error);
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
  }
});
