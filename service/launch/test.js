// `npm test`: installs what is missing, then runs the tests. Those that need the build bring it up to date.
import { join } from 'node:path';
import { ensureInstalled, modernNode, preferModernNode, ROOT, run } from './toolchain.js';

await ensureInstalled({ tools: true });
preferModernNode();
const vitest = join(ROOT, 'node_modules/vitest/vitest.mjs');
process.exitCode = await run(modernNode(), [vitest, 'run', ...process.argv.slice(2)], { cwd: ROOT });
