import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { app } from 'electron';
import { defaultDatabaseFile } from '../service/launch/places.ts';
import { offerRestart } from './dialogs.ts';
import { answerPage } from './ipc.ts';
import { installMenu } from './menu.ts';
import { registerPageScheme, servePages } from './pages.ts';
import { ServiceProcess } from './service-process.ts';
import { bringForward, createWindow, loadWorkbench } from './window.ts';

if (app.requestSingleInstanceLock()) {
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
  async function recover(reason: string): Promise<void> {
    if ((await offerRestart(reason)) && !window.isDestroyed()) await loadWorkbench(window);
    else app.quit();
  }

  servePages();
  answerPage(window, service);
  installMenu(window);
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason !== 'clean-exit') void recover(`The window ended (${reason}).`);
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
