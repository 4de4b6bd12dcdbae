import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { createService, type Service } from '../../service/service.ts';
import { launchInProcess } from '../service/engine/in-process.ts';
import { sharedBrowser } from './harness-browser.ts';
import { serveInProcess, spawnServer } from './harness-servers.ts';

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

/** Serves a scratch database, and opens it in a browser. With `spawned`, the server is the real `ambit serve`. */
export async function openWorkbench({ spawned = false, animated = false } = {}): Promise<Workbench> {
  const browser = await sharedBrowser();
  const startServer = spawned ? spawnServer : serveInProcess;
  const folder = mkdtempSync(join(tmpdir(), 'ambit-e2e-'));
  const database = join(folder, 'ambit.sqlite');
  let server = await startServer(database);
  const page = await browser.newPage({
    viewport: { width: 1280, height: 720 },
    locale: 'en-GB',
    // Without a graphics card, drawing each frame of a transition is dear.
    reducedMotion: animated ? 'no-preference' : 'reduce',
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
        const service = createService({ databasePath: database, launchEngine: launchInProcess });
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
      await page.close();
      await server.stop();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
