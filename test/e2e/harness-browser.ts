import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium, type Browser, type LaunchOptions } from 'playwright-core';

const OFFLINE = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-domain-reliability',
  '--disable-gpu',
  '--disable-quic',
  '--disable-sync',
  '--no-first-run',
  '--no-pings',
];

/** The headless shell comes first, because it needs the least time. */
const CHROMIUM_COMMANDS = ['chromium-headless-shell', 'chromium', 'chromium-browser'];

let shared: Promise<Browser> | undefined;

/** One browser for all the tests of a process, which ends with it. Each test opens a context of its own. */
export const sharedBrowser = () => (shared ??= launchBrowser());

/** Starts the browser named by AMBIT_BROWSER, or else the first installed one that runs, or else the copy from npm. */
export async function launchBrowser(): Promise<Browser> {
  const named = process.env.AMBIT_BROWSER;
  const candidates = named ? [{ executablePath: named }] : [...installedBrowsers(), packagedChromium];
  const failures: unknown[] = [];
  for (const candidate of candidates) {
    try {
      const options = typeof candidate === 'function' ? await candidate() : candidate;
      return await chromium.launch({ ...options, args: OFFLINE });
    } catch (error) {
      failures.push(error);
    }
  }
  throw new AggregateError(failures, 'No browser would start. Install Chromium, Chrome or Edge, or set AMBIT_BROWSER.');
}

function installedBrowsers(): LaunchOptions[] {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const chromiums = CHROMIUM_COMMANDS.flatMap((command) => folders.map((folder) => join(folder, command)))
    .concat('/Applications/Chromium.app/Contents/MacOS/Chromium')
    .filter((path) => existsSync(path));
  return [...chromiums.map((executablePath) => ({ executablePath })), { channel: 'chrome' }, { channel: 'msedge' }];
}

/** Unpacks the npm package's Chromium into the temporary folder, with the libraries and fonts a bare system lacks. */
async function packagedChromium(): Promise<LaunchOptions> {
  if (process.platform !== 'linux' || process.arch !== 'x64')
    throw new Error('The packaged Chromium is for x64 Linux.');
  console.error('No installed browser would start, so the Chromium of @sparticuz/chromium stands in.');
  const { default: packaged, inflate } = await import('@sparticuz/chromium');
  const executablePath = await packaged.executablePath();
  const archives = join(dirname(fileURLToPath(import.meta.resolve('@sparticuz/chromium'))), '../bin');
  const libraries = join(await inflate(join(archives, 'al2023.tar.br')), 'lib');
  const FONTCONFIG_PATH = existsSync('/etc/fonts/fonts.conf') ? '/etc/fonts' : join(tmpdir(), 'fonts');
  return { executablePath, env: { ...process.env, LD_LIBRARY_PATH: libraries, FONTCONFIG_PATH } };
}
