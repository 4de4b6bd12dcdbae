// `npm run dist`: installs and builds what is missing, then packs the desktop application into dist/.
import { join } from 'node:path';
import { ensureBuilt, modernNode, preferModernNode, ROOT, run } from './toolchain.js';

await ensureBuilt();
preferModernNode();
const builder = [join(ROOT, 'node_modules/electron-builder/cli.js'), '--publish', 'never', ...process.argv.slice(2)];
process.exitCode = await run(modernNode(), builder, { cwd: ROOT, env: { ...process.env, NO_UPDATE_NOTIFIER: '1' } });
