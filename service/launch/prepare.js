// npm runs this to pack Ambit or install it from a git URL, which need the build. It also runs it after every install
// in a checkout, which does not: there each command builds what it needs.
import { realpathSync } from 'node:fs';
import { ensureBuilt, ROOT } from './toolchain.js';

const { npm_command: command, npm_config_local_prefix: project = ROOT } = process.env;

if (command === 'pack' || realpathSync(project) !== realpathSync(ROOT)) await ensureBuilt();
