import { InputError } from '@modeshare/diagnostics';
import { CommanderError } from 'commander';
import { ClientError, Status } from 'nice-grpc';
import { interruption } from './interruption.js';
import { program } from './program.js';
import { printable } from './terminal.js';

// A reader that has seen enough, such as `head`, must not stop the command from tidying up.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

const status = await program()
  .parseAsync()
  .then(() => 0, explain);
process.stdout.write('', () => process.stderr.write('', () => process.exit(status)));

/** Says what went wrong, and gives the exit status. */
function explain(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (interruption.signal.aborted) {
    console.error('Stopped. The steps that had finished are kept.');
    return interruption.status;
  }
  if (error instanceof ClientError) {
    const { code, details } = error;
    if (code === Status.UNAUTHENTICATED)
      console.error('The server does not know this token. Set MODESHARE_TOKEN to one of its own.');
    else
      console.error(printable(code === Status.UNAVAILABLE ? `Cannot reach the Modeshare server: ${details}` : details));
    return [Status.INVALID_ARGUMENT, Status.NOT_FOUND, Status.FAILED_PRECONDITION, Status.OUT_OF_RANGE].includes(code)
      ? 2
      : 1;
  }
  console.error(printable(error instanceof Error ? error.message : String(error)));
  return error instanceof InputError ? 2 : 1;
}
