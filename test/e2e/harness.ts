import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Page } from 'playwright-core';
import { ROOT } from '../../service/launch/toolchain.js';
import { createService, type Service } from '../../service/service.ts';
import { launchBrowser } from './harness-browser.ts';

export interface Workbench {
  page: Page;
  /** A scratch folder, which holds the database and goes on `close`. */
  folder: string;
  /** Uncaught exceptions and console errors so far, breaches of the content security policy among them. */
  errors: string[];
  /** Stops the server, starts another on the same database, and opens it in the same page. */
  restart(): Promise<void>;
  /** The same, with work done on the database in between. */
  withService(work: (service: Service) => Promise<unknown>): Promise<void>;
  /** Answers the file dialog that `action` opens. */
  chooseFiles(paths: string[], action: () => Promise<unknown>): Promise<void>;
  /** The file that `action` saves. */
  savedFile(action: () => Promise<unknown>): Promise<{ name: string; text: string; bytes: Uint8Array }>;
  close(): Promise<void>;
}

/** Runs the real `ambit serve` on a scratch database, and opens it in a browser. */
export async function openWorkbench({ width = 1280, height = 720, dark = false } = {}): Promise<Workbench> {
  const folder = mkdtempSync(join(tmpdir(), 'ambit-e2e-'));
  const database = join(folder, 'ambit.sqlite');
  let server = await startServer(database);
  const browser = await launchBrowser().catch(async (error) => {
    await server.stop();
    throw error;
  });
  const page = await browser.newPage({
    viewport: { width, height },
    colorScheme: dark ? 'dark' : 'light',
    locale: 'en-GB',
  });
  const errors: string[] = [];
  page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  await page.goto(server.address);

  async function restart(meanwhile?: () => Promise<unknown>) {
    await page.goto('about:blank');
    await server.stop();
    await meanwhile?.();
    server = await startServer(database);
    await page.goto(server.address);
  }

  return {
    page,
    folder,
    errors,
    restart,
    withService: (work) =>
      restart(() => {
        const service = createService({ databasePath: database });
        return work(service).finally(service.close);
      }),
    async chooseFiles(paths, action) {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), action()]);
      await chooser.setFiles(paths);
    },
    async savedFile(action) {
      const [download] = await Promise.all([page.waitForEvent('download'), action()]);
      const bytes = readFileSync(await download.path());
      return { name: download.suggestedFilename(), text: bytes.toString(), bytes };
    },
    async close() {
      await browser.close();
      await server.stop();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

export async function startServer(database: string): Promise<{ address: string; stop(): Promise<void> }> {
  const command = [join(ROOT, 'service/launch/ambit.js'), 'serve', '--port', '0', '--database', database];
  const child = spawn(process.execPath, command, { stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(child, 'exit');
  const kill = () => child.kill();
  process.once('exit', kill);
  async function stop() {
    process.off('exit', kill);
    kill();
    await exited;
  }
  for await (const address of createInterface(child.stdout)) return { address, stop };
  throw new Error('ambit serve ended without printing its address.');
}
