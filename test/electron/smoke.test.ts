import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { _electron } from 'playwright-core';
import { expect, it, onTestFinished } from 'vitest';
import { RemoteApi } from '../../renderer/host/remote-api.ts';
import { electronBinary, hasDisplay } from '../../service/launch/desktop.js';
import { ROOT } from '../../service/launch/toolchain.js';

it.runIf(electronBinary() && hasDisplay())('the real Electron shows the workbench and solves a frontier', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'ambit-electron-'));
  const { ELECTRON_RUN_AS_NODE, ...env } = process.env;
  const application = await _electron.launch({
    executablePath: electronBinary(),
    args: [ROOT, `--user-data-dir=${folder}`],
    env: { ...env, AMBIT_DATABASE: join(folder, 'ambit.sqlite') },
  });
  onTestFinished(async () => {
    await application.close();
    rmSync(folder, { recursive: true });
  });

  const page = await application.firstWindow();
  await expect.poll(() => page.locator('body').innerText()).toContain('Funds');
  expect(await page.evaluate(() => [typeof require, typeof process])).toEqual(['undefined', 'undefined']);

  await page.waitForLoadState('networkidle');
  // From here the test speaks over the page's line, in place of the screens.
  const api = new RemoteApi((text) => void page.evaluate((message) => window.ambit.send(message), text));
  await page.exposeFunction('hear', (text) => api.receive(text));
  await page.evaluate(() => window.ambit.onMessage(window.hear));
  const { mandateId } = await api.call('openExample', { example: 'ftse30' });
  const { frontier } = await api.start('frontier', { mandateId, settings: {} }).result;
  expect(frontier.curves.length).toBeGreaterThan(0);
});
