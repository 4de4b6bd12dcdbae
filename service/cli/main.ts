import { runCommandLine } from './program.ts';
import { EXIT } from './report.ts';

// A reader such as `head` may leave early. Any other failure to write must not pass for a result.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return;
  console.error(`The output could not be written: ${error.message}`);
  process.exit(EXIT.noAnswer);
});

// Setting the status, where process.exit would cut a long document short in a pipe.
process.exitCode = await runCommandLine(process.argv.slice(2));
