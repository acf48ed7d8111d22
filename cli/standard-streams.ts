import { fstatSync } from 'node:fs';
import { messageOf } from '../support/message-of.js';
import { writeAll } from '../support/write-whole.js';

/** Node ignores the count of a short write to a file, so a full disk would cut the output without a word. */
function writeOutputInFull(): void {
  // Without `bigint`, the stat of a pipe stays in a buffer that Node 20's realpath reads, and linked packages then fail to load.
  if (!fstatSync(process.stdout.fd, { bigint: true }).isFile()) return;
  process.stdout._write = (chunk: Uint8Array | string, _encoding, done) => {
    try {
      writeAll(process.stdout.fd, chunk);
    } catch (cause) {
      return done(new Error(messageOf(cause), { cause }));
    }
    done();
  };
}

/**
 * Runs a command so that its exit status stays true when its output cannot be written. If the reader stops early,
 * as `head` does, a command that has its verdict finishes and keeps it, and any other ends with 2.
 */
export async function withStandardStreams(command: () => Promise<void>): Promise<void> {
  let finished = false;
  writeOutputInFull();
  // Only progress and reasons go there, and the status says enough without them.
  process.stderr.on('error', () => {});
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // Windows calls a closed pipe EOF, and a socket may be reset.
    if (!['EPIPE', 'EOF', 'ECONNRESET'].includes(error.code ?? '')) {
      console.error(`The output cannot be written: ${error.message}`);
      process.exit(2);
    }
    // A command that has printed its last line needs this turn to return.
    setImmediate(() => {
      if (!finished && process.exitCode === undefined) process.exit(2);
    });
  });
  await command();
  finished = true;
}
