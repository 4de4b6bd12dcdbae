// Plain JavaScript with no dependencies, like the entries beside it: they run on Node 20, before anything is installed.
import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { constants } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createRequire } from 'node:module';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** An installed package holds the build alone. A checkout holds the source, and looks after its own set-up. */
export const IS_CHECKOUT = existsSync(join(ROOT, 'service/cli/main.ts'));

/** npm's record of what it has installed. */
const INSTALLED = 'node_modules/.package-lock.json';

/** Without scripts, or npm 10 would run node-gyp, which needs Python, on a SQLite binding that is already compiled. */
const INSTALL = 'install --no-save --include=dev --ignore-scripts';

/** The exit status for a fault, which a script must not mistake for "infeasible". */
const FAULT = 3;

/**
 * Runs a program to its end, passing on requests to stop, and gives its exit status.
 * @param {string} program
 * @param {string[]} args
 * @param {import('node:child_process').SpawnOptions} [options]
 * @returns {Promise<number>}
 */
export function run(program, args, options) {
  const child = spawn(program, args, { stdio: 'inherit', ...options });
  // Windows sends Ctrl-C to the child itself, and passing it on there would kill the child outright.
  const passOn = (/** @type {NodeJS.Signals} */ signal) => process.platform === 'win32' || child.kill(signal);
  process.on('SIGINT', passOn).on('SIGTERM', passOn);
  return new Promise((resolve) => {
    child.on('error', (error) => fail(`Could not run ${program}: ${error.message}`));
    child.on('exit', (status, signal) => {
      process.off('SIGINT', passOn).off('SIGTERM', passOn);
      resolve(status ?? 128 + constants.signals[signal ?? 'SIGTERM']);
    });
  });
}

/**
 * A Node that runs TypeScript and the SQLite binding: this one from 22.18 on, or else the one that npm installed.
 * @returns {string}
 */
export function modernNode() {
  const remedy = `run "npm rebuild node --ignore-scripts=false" in ${ROOT}`;
  return findModernNode() ?? fail(`Ambit needs Node 22.18 or later, or its own copy: ${remedy}`);
}

/**
 * Installs what the lock file names and node_modules lacks. The command line does without the development tools.
 * @param {{ tools: boolean }} needs
 * @returns {Promise<void>}
 */
export async function ensureInstalled({ tools }) {
  if (!hasPackages(tools)) await npm(INSTALL);
  if (!findModernNode()) await npm('rebuild node --ignore-scripts=false');
  // Under a Node older than 20.19, npm silently leaves out the bundler's binary. The Node just installed gets it.
  if (tools && !Object.keys(packagesIn(INSTALLED)).some((path) => path.includes('@rolldown/binding-'))) {
    preferModernNode();
    await npm(INSTALL);
  }
}

/**
 * Makes `node` mean the modern one for every program started from now on.
 * @returns {void}
 */
export function preferModernNode() {
  process.env.PATH = [dirname(modernNode()), process.env.PATH].join(delimiter);
}

/**
 * Builds those of the parts that are stale; all of them if none is named.
 * @param {('main' | 'worker' | 'preload' | 'renderer')[]} parts
 * @returns {Promise<void>}
 */
export async function ensureBuilt(...parts) {
  await ensureInstalled({ tools: true });
  const builder = join(ROOT, 'service/launch/build.ts');
  if ((await run(modernNode(), [builder, ...parts], { stdio: ['ignore', 2, 2] })) !== 0) fail('The build failed.');
}

/**
 * @param {boolean} tools
 * @returns {boolean}
 */
function hasPackages(tools) {
  const installed = packagesIn(INSTALLED);
  return Object.entries(packagesIn('package-lock.json')).every(
    ([path, { version, optional, dev, devOptional }]) =>
      path === '' || optional || (!tools && (dev || devOptional)) || installed[path]?.version === version,
  );
}

/** @returns {string | undefined} */
function findModernNode() {
  if (process.features.typescript) return process.execPath;
  try {
    return createRequire(import.meta.url).resolve(`node/bin/node${process.platform === 'win32' ? '.exe' : ''}`);
  } catch {
    return undefined;
  }
}

/**
 * @param {string} command
 * @returns {Promise<void>}
 */
async function npm(command) {
  console.error(`Setting up: npm ${command}`);
  // Under `npm install --global` of a git URL, npm passes that setting on to this script.
  const quietly = `npm ${command} --global=false --location=project --prefix=. --no-audit --no-fund --loglevel=error`;
  if ((await run(quietly, [], { cwd: ROOT, shell: true, stdio: ['ignore', 2, 2] })) !== 0) fail('npm failed.');
}

/**
 * @param {string} lockFile
 * @returns {Record<string, { version: string, optional?: boolean, dev?: boolean, devOptional?: boolean }>}
 */
function packagesIn(lockFile) {
  const file = join(ROOT, lockFile);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).packages : {};
}

/**
 * @param {string} message
 * @returns {never}
 */
export function fail(message) {
  console.error(message);
  process.exit(FAULT);
}
