import { runCommandLine } from './program.ts';
import { printFailure } from './report.ts';

const args = process.argv.slice(2);
// Read before the rest, because a command line that cannot be parsed is still answered in JSON.
const json = args.includes('--json');

// Node's own status for a crash is 1, which a script would take for "infeasible".
process.on('uncaughtException', (error) => process.exit(printFailure(error, json)));

// A write that fails is told so itself.
process.stdout.on('error', () => {});

process.exitCode = await runCommandLine(args, json);
