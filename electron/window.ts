import { app, BrowserWindow } from 'electron';
import { PRELOAD_FILE } from '../service/launch/places.ts';
import { PAGE_ADDRESS } from './pages.ts';

export function createWindow(): BrowserWindow {
  const window = new BrowserWindow({
    title: 'Ambit',
    width: 1440,
    height: 900,
    minWidth: 1120,
    minHeight: 640,
    show: false,
    webPreferences: {
      preload: PRELOAD_FILE,
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      webviewTag: false,
      spellcheck: false,
      devTools: !app.isPackaged,
    },
  });
  window.once('ready-to-show', () => window.show());
  return window;
}

export function loadWorkbench(window: BrowserWindow): Promise<void> {
  return window.loadURL(PAGE_ADDRESS);
}

export function bringForward(window: BrowserWindow): void {
  if (window.isMinimized()) window.restore();
  window.focus();
}
