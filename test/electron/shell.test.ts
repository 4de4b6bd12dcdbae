import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { ROOT } from '../../service/launch/toolchain.js';
import { createElectronDouble, isPrevented } from './electron-double.ts';
import { PortMain } from './ports.js';

let folder, database;

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'ambit-shell-'));
  database = join(folder, 'ambit.sqlite');
  vi.stubEnv('AMBIT_DATABASE', database);
  onTestFinished(() => rmSync(folder, { recursive: true }));
});
afterEach(() => void vi.unstubAllGlobals().unstubAllEnvs());

/** Runs the built main entry against the double. It loads the built preload and utility entries in turn. */
async function launch(options) {
  const { electron, seen, becomeReady } = createElectronDouble(options);
  vi.resetModules();
  vi.doMock('electron', () => electron);
  onTestFinished(async () => {
    electron.app.quit();
    await vi.waitUntil(() => seen.utilities.every(({ isRunning }) => !isRunning), { timeout: 20_000 });
  });
  await import(join(ROOT, manifest.main));
  await becomeReady();
  const running = (name) => seen.utilities.findLast((utility) => utility.name === `Ambit ${name}`);
  return { ...electron, seen, window: seen.windows[0], running };
}

/** What the screens get in the window's present page. */
async function hostIn(window) {
  vi.stubGlobal('window', window.page.globals);
  vi.resetModules();
  return (await import('../../renderer/host/host.ts')).connectHost();
}

async function solveExample(api) {
  const { mandateId } = await api.call('openExample', { example: 'ftse30' });
  await api.call('saveMandate', { mandateId, mandate: { name: 'Free', objective: { kind: 'min-risk' }, rules: [] } });
  return api.start('frontier', { mandateId, settings: {} }).result;
}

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
});

describe('the window', () => {
  it('is isolated and sandboxed, with five functions for a bridge', async () => {
    const { window } = await launch();
    expect(window.show).toHaveBeenCalled();
    expect(window.options.webPreferences).toMatchObject({
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
    });
    expect(Object.keys(window.page.globals)).toEqual(['ambit']);
    expect(Object.keys(window.page.globals.ambit)).toEqual(['send', 'onMessage', 'onMenu', 'chooseFiles', 'saveFile']);
  });

  it('cannot navigate, open a window or use a camera', async () => {
    const { webContents } = (await launch()).window;
    expect(isPrevented(webContents, 'will-navigate')).toBe(true);
    expect(isPrevented(webContents, 'will-frame-navigate')).toBe(true);
    expect(webContents.setWindowOpenHandler.mock.lastCall[0]()).toEqual({ action: 'deny' });
    const answer = vi.fn();
    webContents.session.setPermissionRequestHandler.mock.lastCall[0](webContents, 'media', answer);
    expect(answer).toHaveBeenCalledWith(false);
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
    ['Frontier', 'Undo'].forEach(click);
    expect(listener.mock.calls).toEqual([['screen:frontier'], ['undo']]);
  });
});
