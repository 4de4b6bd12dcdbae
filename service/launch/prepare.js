// npm runs this to pack Ambit or install it from a git URL, which need the build. It also runs it after every install
// in a checkout, which does not: there each command builds what it needs.
import { realpathSync } from 'node:fs';
import { ensureBuilt, fail, ROOT } from './toolchain.js';

const { env } = process;

// Left to itself, npm would link the global command to its temporary clone, and then delete the clone.
if (env._PACOTE_NO_PREPARE_ && env.npm_config_global === 'true' && env.npm_config_install_links !== 'true') {
  fail('To install Ambit globally from a git URL, add --install-links to the npm command.');
}

const isInstallingCheckout = realpathSync(env.npm_config_local_prefix ?? ROOT) === realpathSync(ROOT);
if (env.npm_command === 'pack' || !isInstallingCheckout) await ensureBuilt();
