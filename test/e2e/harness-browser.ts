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

let shared: Promise<Browser> | undefined;

/** One browser for all the tests of a process, which ends with it. Each test opens a context of its own. */
export const sharedBrowser = () => (shared ??= launchBrowser());

/** Starts the browser named by AMBIT_BROWSER, or else the first of these that runs. */
export async function launchBrowser(): Promise<Browser> {
  const named = process.env.AMBIT_BROWSER;
  const candidates: (() => Promise<LaunchOptions>)[] = named
    ? [async () => ({ executablePath: named })]
    : [packagedChromium, async () => ({ channel: 'chrome' }), async () => ({ channel: 'msedge' }), chromiumOnPath];
  const failures: unknown[] = [];
  for (const candidate of candidates) {
    try {
      return await chromium.launch({ ...(await candidate()), args: OFFLINE });
    } catch (error) {
      failures.push(error);
    }
  }
  throw new AggregateError(failures, 'No browser would start. Install Chrome, Edge or Chromium, or set AMBIT_BROWSER.');
}

/** Unpacks the npm package's Chromium into the temporary folder, with the libraries and fonts a bare system lacks. */
export async function packagedChromium(): Promise<LaunchOptions> {
  if (process.platform !== 'linux' || process.arch !== 'x64')
    throw new Error('The packaged Chromium is for x64 Linux.');
  const { default: packaged, inflate } = await import('@sparticuz/chromium');
  const executablePath = await packaged.executablePath();
  const archives = join(dirname(fileURLToPath(import.meta.resolve('@sparticuz/chromium'))), '../bin');
  const libraries = join(await inflate(join(archives, 'al2023.tar.br')), 'lib');
  const FONTCONFIG_PATH = existsSync('/etc/fonts/fonts.conf') ? '/etc/fonts' : join(tmpdir(), 'fonts');
  return { executablePath, env: { ...process.env, LD_LIBRARY_PATH: libraries, FONTCONFIG_PATH } };
}

async function chromiumOnPath(): Promise<LaunchOptions> {
  const executablePath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => [join(folder, 'chromium'), join(folder, 'chromium-browser')])
    .concat('/Applications/Chromium.app/Contents/MacOS/Chromium')
    .find((path) => existsSync(path));
  if (!executablePath) throw new Error('There is no chromium on the PATH.');
  return { executablePath };
}
