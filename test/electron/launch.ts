import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { ROOT } from '../../service/launch/toolchain.js';
import { createElectronDouble } from './electron-double.ts';

/** Runs the built main entry against the double. It loads the built preload and utility entries in turn. */
export async function launch({ root = ROOT, ...options } = {}) {
  const { electron, seen, becomeReady } = createElectronDouble(options);
  vi.resetModules();
  vi.doMock('electron', () => electron);
  vi.stubGlobal('electronDouble', electron);
  onTestFinished(async () => {
    electron.app.quit();
    await vi.waitUntil(() => seen.utilities.every(({ isRunning }) => !isRunning), { timeout: 20_000 });
  });
  await import(join(root, manifest.main));
  await becomeReady();
  const running = (name) => seen.utilities.findLast((utility) => utility.name === `Ambit ${name}`);
  return { ...electron, seen, window: seen.windows[0], running };
}

/** What the screens get in the window's present page. */
export async function hostIn(window) {
  vi.stubGlobal('window', window.page.globals);
  vi.resetModules();
  return (await import('../../renderer/host/host.ts')).connectHost();
}

export async function solveExample(api) {
  const { mandateId } = await api.call('openExample', { example: 'ftse30' });
  await api.call('saveMandate', { mandateId, mandate: { name: 'Free', objective: { kind: 'min-risk' }, rules: [] } });
  return api.start('frontier', { mandateId, settings: {} }).result;
}
