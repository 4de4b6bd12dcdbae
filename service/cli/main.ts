import { runCommandLine } from './program.ts';
import { EXIT, printFailure } from './report.ts';

const args = process.argv.slice(2);
// Read before the rest, because a command line that cannot be parsed is still answered in JSON.
const json = args.includes('--json');

// Node's own status for a crash is 1, which a script would take for "infeasible".
process.on('uncaughtException', (error) => process.exit(printFailure(error, json)));

// A reader such as `head` may leave early. Any other failure to write must not pass for a result.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return;
  console.error(`The output could not be written: ${error.message}`);
  process.exit(EXIT.noAnswer);
});

// Setting the status, where process.exit would cut a long document short in a pipe.
process.exitCode = await runCommandLine(args, json);
