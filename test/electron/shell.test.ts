import { mkdtempSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { RENDERER_FOLDER } from '../../service/launch/places.ts';
import { MAX_FILE_BYTES } from '../../service/transport/limits.ts';
import { isPrevented } from './electron-double.ts';
import { hostIn, launch, solveExample } from './launch.ts';
import { PortMain } from './ports.js';

let folder, database;

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'ambit-shell-'));
  database = join(folder, 'ambit.sqlite');
  vi.stubEnv('AMBIT_DATABASE', database);
  onTestFinished(() => rmSync(folder, { recursive: true }));
});
afterEach(() => void vi.unstubAllGlobals().unstubAllEnvs());

describe('the service and the engine', () => {
  it('solve in utility processes, and the run is there after a restart', async () => {
    const first = await launch();
    const { api } = await hostIn(first.window);
    const run = await solveExample(api);
    const { curves, securities, status } = run.frontier;
    expect(status).toBe('optimal');
    // With no rules, the top of the frontier is the best security alone.
    const best = securities.reduce((a, b) => (b.expectedReturn > a.expectedReturn ? b : a));
    expect(curves.at(-1).to.expectedReturn).toBeCloseTo(best.expectedReturn, 12);
    expect(curves.at(-1).to.variance).toBeCloseTo(best.variance, 12);
    expect(first.seen.utilities.map(({ name }) => name)).toEqual(['Ambit service', 'Ambit engine']);

    first.app.quit();
    await expect.poll(() => first.app.exit).toHaveBeenCalledWith(0);
    expect(first.running('service').isRunning).toBe(false);
    expect(first.dialog.showMessageBox).not.toHaveBeenCalled();

    const again = (await hostIn((await launch()).window)).api;
    const [{ mandateId }] = await again.call('listFunds', {});
    expect(await again.call('latestRun', { mandateId })).toEqual(run);
  });

  it("search under a name limit on the engine's built worker threads", async () => {
    const { api } = await hostIn((await launch()).window);
    const { mandateId } = await api.call('openExample', { example: 'ftse30' });
    const rules = [{ kind: 'holdings-count', max: 3 }];
    await api.call('saveMandate', { mandateId, mandate: { name: 'Three', objective: { kind: 'min-risk' }, rules } });
    const { frontier } = await api.start('frontier', { mandateId, settings: { threads: 2 } }).result;
    expect(frontier.status).toBe('optimal');
    expect(Math.max(...frontier.envelopes.map(({ names }) => names))).toBe(3);
  });

  it('get a new engine when one dies', async () => {
    const { window, running } = await launch();
    const { api } = await hostIn(window);
    await solveExample(api);
    const engine = running('engine');
    engine.kill();
    await expect.poll(() => engine.isRunning).toBe(false);
    expect((await solveExample(api)).frontier.status).toBe('optimal');
    expect(running('engine')).not.toBe(engine);
  });

  it('start again, with the work kept, if the service dies and the user agrees', async () => {
    const { window, dialog, running } = await launch();
    await (await hostIn(window)).api.call('createFund', { name: 'Pension', currency: 'EUR' });
    const lostPage = window.page;
    dialog.showMessageBox.mockResolvedValueOnce({ response: 0 });
    running('service').kill();
    await expect.poll(() => window.page !== lostPage).toBe(true);
    expect(await (await hostIn(window)).api.call('listFunds', {})).toMatchObject([{ name: 'Pension' }]);
  });

  it('name a damaged database, and leave it as it is', async () => {
    writeFileSync(database, 'These are my notes, and not a database.');
    const { app, dialog } = await launch();
    await expect.poll(() => app.exit).toHaveBeenCalled();
    expect(dialog.showMessageBox.mock.calls).toMatchObject([[{ detail: expect.stringContaining(database) }]]);
    expect(readFileSync(database, 'utf8')).toBe('These are my notes, and not a database.');
  });

  it('offer to restore a backup over a damaged database, and ask again if that is damaged too', async () => {
    const first = await launch();
    const { api } = await hostIn(first.window);
    await api.call('createFund', { name: 'Pension', currency: 'EUR' });
    const { folder: backups, backups: listed } = await api.call('createBackup', {});
    first.app.quit();
    await expect.poll(() => first.app.exit).toHaveBeenCalled();
    truncateSync(database, 5000);

    const { window, dialog } = await launch();
    const firstPage = window.page;
    dialog.showMessageBox.mockImplementation(async ({ buttons }) => ({
      response: buttons.indexOf('Restore a backup…'),
    }));
    dialog.showOpenDialog
      .mockResolvedValueOnce({ filePaths: [database] })
      .mockResolvedValueOnce({ filePaths: [join(backups, listed[0].name)] });
    await expect.poll(() => dialog.showOpenDialog).toHaveBeenCalledTimes(2);
    expect(dialog.showOpenDialog.mock.lastCall[0].defaultPath).toBe(backups);
    expect(window.page).not.toBe(firstPage);
    expect(await (await hostIn(window)).api.call('listFunds', {})).toMatchObject([{ name: 'Pension' }]);
  });
});

describe('the window', () => {
  it('is isolated and sandboxed, with six functions for a bridge', async () => {
    const { window } = await launch();
    expect(window.show).toHaveBeenCalled();
    expect(window.options.webPreferences).toMatchObject({
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
    });
    expect(Object.keys(window.page.globals)).toEqual(['ambit']);
    expect(Object.keys(window.page.globals.ambit)).toEqual([
      'send',
      'onMessage',
      'onMenu',
      'chooseFiles',
      'saveFile',
      'savePdf',
    ]);
  });

  it('turns no protection off, and has no developer tools once packaged', async () => {
    const { preload, ...preferences } = (await launch({ isPackaged: true })).window.options.webPreferences;
    expect(Object.keys(preferences).filter((name) => preferences[name])).toEqual(['contextIsolation', 'sandbox']);
    expect(preferences).not.toHaveProperty('webSecurity');
    expect(preferences.devTools).toBe(false);
  });

  it('can reload, but cannot go elsewhere or open a window', async () => {
    const { webContents, url: own } = (await launch()).window;
    for (const event of ['will-navigate', 'will-frame-navigate']) {
      const isStopped = (url, isMainFrame = true) => isPrevented(webContents, event, { url, isMainFrame });
      const elsewhere = ['https://site.invalid/', 'file:///prices.csv', `${own}licences.md`, 'ambit://other/'];
      expect(elsewhere.filter((url) => !isStopped(url))).toEqual([]);
      expect([isStopped(own), isStopped(own, false)]).toEqual([false, true]);
    }
    expect(isPrevented(webContents, 'will-attach-webview')).toBe(true);
    expect(webContents.setWindowOpenHandler.mock.lastCall[0]()).toEqual({ action: 'deny' });
  });

  it('may write to the clipboard, and has no other permission', async () => {
    const { webContents, url: own } = (await launch()).window;
    const { setPermissionRequestHandler, setPermissionCheckHandler } = webContents.session;
    for (const [permission, requestingUrl, granted] of [
      ['clipboard-sanitized-write', own, true],
      ['clipboard-sanitized-write', 'ambit://other/', false],
      ['clipboard-read', own, false],
      ['media', own, false],
      ['fileSystem', own, false],
    ]) {
      const answer = vi.fn();
      setPermissionRequestHandler.mock.lastCall[0](webContents, permission, answer, { requestingUrl });
      expect(answer).toHaveBeenCalledWith(granted);
      expect(setPermissionCheckHandler.mock.lastCall[0](webContents, permission, requestingUrl)).toBe(granted);
    }
  });

  it('has every request for the network or the disk called off', async () => {
    const { window, seen } = await launch();
    const { session } = window.webContents;
    const isCalledOff = (url) => session.webRequest.onBeforeRequest.mock.lastCall[0]({ url }, ({ cancel }) => cancel);
    const outside = ['https://site.invalid/', 'ws://site.invalid/', 'file:///prices.csv', 'ambit://workbench.invalid/'];
    expect(outside.filter((url) => !isCalledOff(url))).toEqual([]);
    expect([window.url, `${window.url}assets/index.js`, 'data:image/png,'].filter(isCalledOff)).toEqual([]);
    expect(seen.switches).toEqual({ 'host-resolver-rules': 'MAP * ~NOTFOUND', 'no-proxy-server': '' });
    expect(session.setSpellCheckerEnabled).toHaveBeenCalledWith(false);
  });

  it('is told the type of each file, since it may not guess', async () => {
    const { window, seen } = await launch();
    const typeOf = async (name) =>
      (await seen.protocols.get('ambit')({ url: `${window.url}assets/${name}` })).headers.get('content-type');
    const assets = readdirSync(join(RENDERER_FOLDER, 'assets'));
    expect(await typeOf(assets.find((name) => name.endsWith('.js')))).toMatch(/^text\/javascript/);
    expect(await Promise.all(assets.map(typeOf))).not.toContain('application/octet-stream');
  });

  it('is served the built renderer under the policy, and no other file', async () => {
    const { window, seen } = await launch();
    const get = (path) => seen.protocols.get(seen.schemes[0].scheme)({ url: new URL(path, window.url).href });
    const page = await get('');
    expect(page.headers.get('content-security-policy')).toContain("script-src 'self'");
    const [, script] = (await page.text()).match(/<script [^>]*src="([^"]+)"/);
    const paths = [script, 'absent.js', '..%2fmain%2fmain.js', 'ambit://other/index.html'];
    expect(await Promise.all(paths.map(async (path) => (await get(path)).status))).toEqual([200, 404, 403, 403]);
  });

  it('is the only sender that is answered', async () => {
    const { window, ipcMain, dialog, running } = await launch();
    const { sender, senderFrame } = window.page.event;
    const postMessage = vi.spyOn(running('service'), 'postMessage');
    for (const stranger of [
      { sender: {}, senderFrame },
      { sender, senderFrame: null },
      { sender, senderFrame: { origin: 'ambit://other', parent: null } },
      { sender, senderFrame: { ...senderFrame, parent: senderFrame } },
    ]) {
      await expect(ipcMain.invoke('ambit:choose-files', stranger)).rejects.toThrow('Only the workbench');
      ipcMain.emit('ambit:connect', { ...stranger, ports: [new PortMain(new MessageChannel().port1)] });
    }
    expect(dialog.showOpenDialog).not.toHaveBeenCalled();
    expect(postMessage).not.toHaveBeenCalled();
  });

  it('comes forward when a second instance starts, and that instance quits', async () => {
    const first = await launch();
    const second = await launch({ isFirstInstance: false });
    first.app.emit('second-instance');
    expect(first.window.restore).toHaveBeenCalled();
    expect(first.window.focus).toHaveBeenCalled();
    expect(second.app.exit).toHaveBeenCalled();
    expect([second.seen.windows, second.seen.utilities]).toEqual([[], []]);
  });
});

describe('dialogs and menus', () => {
  it('give the page the name and bytes of a chosen file, without its path', async () => {
    const { window, dialog } = await launch();
    writeFileSync(join(folder, 'prices.csv'), 'a,b');
    dialog.showOpenDialog.mockResolvedValueOnce({ canceled: false, filePaths: [join(folder, 'prices.csv')] });
    const { chooseFiles } = await hostIn(window);
    expect(await chooseFiles()).toEqual([{ name: 'prices.csv', bytes: new TextEncoder().encode('a,b') }]);
  });

  it('take no path from the page, and refuse a file that is too large', async () => {
    const { window, dialog } = await launch();
    const { chooseFiles, saveFile } = await hostIn(window);
    await expect(chooseFiles(database)).rejects.toThrow('backup');
    const withPath = { name: 'a.csv', bytes: new Uint8Array(), path: database };
    await expect(window.page.globals.ambit.saveFile(withPath)).rejects.toThrow('path');
    await expect(saveFile({ name: '', bytes: new Uint8Array() })).rejects.toThrow('name');
    expect([dialog.showOpenDialog.mock.calls, dialog.showSaveDialog.mock.calls]).toEqual([[], []]);

    const huge = join(folder, 'huge.csv');
    writeFileSync(huge, '');
    truncateSync(huge, MAX_FILE_BYTES + 1);
    dialog.showOpenDialog.mockResolvedValueOnce({ filePaths: [huge] });
    await expect(chooseFiles()).rejects.toThrow('huge.csv is larger than 256 MiB');
  });

  it('save only where the user says', async () => {
    const { window, dialog } = await launch();
    const { saveFile } = await hostIn(window);
    const file = { name: '../trades.csv', bytes: new TextEncoder().encode('id,side') };
    dialog.showSaveDialog.mockResolvedValueOnce({ canceled: true, filePath: '' });
    expect(await saveFile(file)).toBe(false);
    dialog.showSaveDialog.mockResolvedValueOnce({ canceled: false, filePath: join(folder, 'today.csv') });
    expect(await saveFile(file)).toBe(true);
    expect(dialog.showSaveDialog.mock.lastCall[1].defaultPath).toBe('trades.csv');
    expect(readFileSync(join(folder, 'today.csv'), 'utf8')).toBe('id,side');
    dialog.showSaveDialog.mockResolvedValueOnce({ canceled: false, filePath: join(folder, 'absent/today.csv') });
    await expect(saveFile(file)).rejects.toThrow(/^ENOENT.*today\.csv/);
    await expect(saveFile({ name: 'trades.csv', bytes: 'text' })).rejects.toThrow('Uint8Array');
  });

  it('send commands to the screens, without the IPC event', async () => {
    const { window, seen } = await launch();
    const click = (label) =>
      seen.menu
        .flatMap(({ submenu = [] }) => submenu)
        .find((item) => item.label === label)
        .click();
    const listener = vi.fn();
    (await hostIn(window)).onMenu(listener);
    ['Frontier', 'Undo', 'Backups…'].forEach(click);
    expect(listener.mock.calls).toEqual([['screen:frontier'], ['undo'], ['backups']]);
  });
});
