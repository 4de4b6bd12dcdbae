import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { scratchDatabase } from '../db/scratch.ts';
import { hostIn, launch, solveExample } from './launch.ts';

afterEach(() => void vi.unstubAllGlobals().unstubAllEnvs());

it('prints a report in a hidden window without scripts, and saves it only if the user agrees', async () => {
  const database = scratchDatabase();
  vi.stubEnv('AMBIT_DATABASE', database);
  const filePath = join(dirname(database), 'report.pdf');
  const { window, dialog, seen, app } = await launch();
  const host = await hostIn(window);
  await solveExample(host.api);
  const { html } = await host.api.call('report', { subject: { recordId: 1 } });
  const print = () => host.printPage({ name: 'report.pdf', html });

  dialog.showSaveDialog.mockResolvedValueOnce({ canceled: true, filePath: '' });
  expect([await print(), existsSync(filePath)]).toEqual([false, false]);
  dialog.showSaveDialog.mockResolvedValueOnce({ canceled: false, filePath });
  expect(await print()).toBe(true);
  expect(readFileSync(filePath, 'utf8')).toBe(`%PDF of ${html}`);

  const { options, response, url, webContents } = seen.windows.at(-1);
  expect(options).toMatchObject({ show: false, webPreferences: { javascript: false, sandbox: true } });
  expect(options.webPreferences).not.toHaveProperty('preload');
  expect(response.headers.get('Content-Security-Policy')).toBe("default-src 'none'; style-src 'unsafe-inline'");
  expect(webContents.printToPDF).toHaveBeenCalledWith({ pageSize: 'A4', printBackground: true });
  const answer = vi.fn();
  webContents.session.webRequest.onBeforeRequest.mock.lastCall[0]({ url }, answer);
  expect(answer).toHaveBeenCalledWith({ cancel: false });
  expect((await seen.protocols.get('ambit')({ url })).status).toBe(404);

  app.once('web-contents-created', (_event, page) => page.printToPDF.mockRejectedValue(new Error('Printing failed')));
  await expect(print()).rejects.toThrow('Printing failed');
  expect(seen.windows.map(({ destroy }) => destroy.mock.calls.length)).toEqual([0, 1, 1, 1]);
});
