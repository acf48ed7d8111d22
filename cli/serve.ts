import { Console } from 'node:console';
import type { Command } from 'commander';
import { serve } from '../parity/subjects/serve.js';
import { openLocalSubject } from '../subjects/open.js';

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('run a subject on the line protocol: one step a line in, one observation a line out')
    .argument('<subject>', 'a built-in subject, or the path of a module')
    .option('--compact', 'ask for long lists as patterns, and answer with them packed')
    .action(async (name: string, { compact }: { compact?: boolean }) => {
      // Standard output belongs to the protocol, whatever a user's module logs.
      globalThis.console = new Console(process.stderr);
      // Its answers are its whole work, so it has failed if one is not delivered.
      process.stdout.on('error', () => process.exit(2));
      const subject = await openLocalSubject(name);
      if (subject.note !== undefined) console.error(subject.note);
      await serve(subject, process.stdin, process.stdout, compact);
      await subject.close();
    });
}
