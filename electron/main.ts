import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { app } from 'electron';
import { defaultDatabaseFile } from '../service/launch/places.ts';
import { offerRecovery } from './dialogs.ts';
import { installGuards } from './guards.ts';
import { answerPage } from './ipc.ts';
import { installMenu } from './menu.ts';
import { registerPageScheme, servePages } from './pages.ts';
import { ServiceProcess } from './service-process.ts';
import type { Failure } from './utility/messages.ts';
import { bringForward, createWindow, loadWorkbench } from './window.ts';

if (app.requestSingleInstanceLock()) {
  installGuards();
  registerPageScheme();
  // Not awaited: Electron becomes ready only after this module has finished.
  void app.whenReady().then(open);
} else {
  app.quit();
}

function open(): void {
  const window = createWindow();
  const service = new ServiceProcess(databaseFile(), recover);

  /** A fresh page connects again, and that starts the service if it has gone. */
  async function recover(failure: Failure): Promise<void> {
    const recovery = await offerRecovery(failure);
    if (!recovery || window.isDestroyed()) return app.quit();
    service.restoreFrom = recovery.restoreFrom;
    await loadWorkbench(window);
  }

  servePages();
  answerPage(window, service);
  installMenu(window);
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason !== 'clean-exit') void recover({ reason: `The window ended (${reason}).` });
  });
  app.on('second-instance', () => window.isDestroyed() || bringForward(window));
  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    void service.stop().then(() => app.exit(0));
  });
  void loadWorkbench(window);
}

function databaseFile(): string {
  // Not strict, because Chromium's own switches come the same way.
  const { database } = parseArgs({ options: { database: { type: 'string' } }, strict: false }).values;
  return resolve(typeof database === 'string' ? database : defaultDatabaseFile());
}
