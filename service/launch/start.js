// `npm start`: installs what is missing, builds what is stale, and opens the workbench in a window or else a browser.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { electronBinary, hasDisplay } from './desktop.js';
import { actAsTyped } from './npm-script.js';
import { ensureBuilt, modernNode, ROOT, run } from './toolchain.js';

const DOWNLOAD_LIMIT_MS = 180_000;

const args = process.argv.slice(2);

actAsTyped();
await ensureBuilt();
const obstacle = await openWindow();
if (obstacle) {
  console.error(`${obstacle}, so the workbench is served to your browser instead.`);
  const serve = ['serve', ...(hasDisplay() ? ['--open'] : []), ...args];
  process.exitCode = await run(modernNode(), [join(ROOT, 'service/launch/ambit.js'), ...serve]);
}

/**
 * Runs the desktop application until it closes, or says what prevents that.
 * @returns {Promise<string | undefined>}
 */
async function openWindow() {
  if (!hasDisplay()) return 'There is no display';
  const binary = electronBinary() ?? downloadElectron();
  if (!binary) return 'Electron could not be downloaded';
  // Editors built on Electron set this in their terminals, and it would turn the binary into a plain Node.
  delete process.env.ELECTRON_RUN_AS_NODE;
  // Missing system libraries, or a sandbox that the system forbids, show at once.
  if (spawnSync(binary, ['--version'], { stdio: 'ignore' }).status !== 0) return 'Electron cannot run on this computer';
  process.exitCode = await run(binary, [ROOT, ...args]);
}

/** @returns {string | undefined} */
function downloadElectron() {
  console.error('Downloading Electron...');
  const installer = join(ROOT, 'node_modules/electron/install.js');
  spawnSync(modernNode(), [installer], { stdio: 'ignore', timeout: DOWNLOAD_LIMIT_MS });
  return electronBinary();
}
