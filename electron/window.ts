import { BrowserWindow, type Session, type WebContents } from 'electron';
import { PRELOAD_FILE } from '../service/launch/places.ts';
import { PAGE_ORIGIN } from './pages.ts';

/** Copying from a grid is the one privilege that the page has. */
const GRANTED_PERMISSION = 'clipboard-sanitized-write';

export function createWindow(): BrowserWindow {
  const window = new BrowserWindow({
    title: 'Ambit',
    width: 1440,
    height: 900,
    minWidth: 1024,
    minHeight: 640,
    show: false,
    webPreferences: {
      preload: PRELOAD_FILE,
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      webviewTag: false,
    },
  });
  confine(window.webContents);
  restrict(window.webContents.session);
  window.once('ready-to-show', () => window.show());
  return window;
}

export function loadWorkbench(window: BrowserWindow): Promise<void> {
  return window.loadURL(`${PAGE_ORIGIN}/`);
}

export function bringForward(window: BrowserWindow): void {
  if (window.isMinimized()) window.restore();
  window.focus();
}

function confine(page: WebContents): void {
  page.on('will-frame-navigate', (event) => event.preventDefault());
  page.on('will-navigate', (event) => event.preventDefault());
  page.setWindowOpenHandler(() => ({ action: 'deny' }));
}

function restrict(session: Session): void {
  session.setPermissionRequestHandler((_page, permission, answer) => answer(permission === GRANTED_PERMISSION));
  session.setPermissionCheckHandler((_page, permission) => permission === GRANTED_PERMISSION);
  // The spelling checker would download its dictionaries.
  session.setSpellCheckerEnabled(false);
}
