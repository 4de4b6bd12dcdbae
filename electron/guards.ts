import { app, type Session, type WebContents } from 'electron';
import { PAGE_ADDRESS, PAGE_ORIGIN } from './pages.ts';

/** Copying from a grid is the one privilege that the page has. */
const GRANTED_PERMISSION = 'clipboard-sanitized-write';

/** What can be loaded without leaving this process's own files and memory. */
const LOCAL = [PAGE_ADDRESS, 'data:', 'blob:', 'devtools:'];

/** Guards every page and session that there will ever be. Electron accepts part of this only before it is ready. */
export function installGuards(): void {
  // No name resolves, which covers what Chromium would fetch for itself, outside any session.
  app.commandLine.appendSwitch('host-resolver-rules', 'MAP * ~NOTFOUND');
  app.commandLine.appendSwitch('no-proxy-server');
  app.on('web-contents-created', (_event, page) => {
    confine(page);
    restrict(page.session);
  });
}

/** The workbench may load itself afresh, as it does after a restore, and go nowhere else. */
function confine(page: WebContents): void {
  const stay = (event: { url: string; isMainFrame: boolean; preventDefault(): void }): void => {
    if (event.url !== PAGE_ADDRESS || !event.isMainFrame) event.preventDefault();
  };
  page.on('will-frame-navigate', stay);
  page.on('will-navigate', stay);
  page.on('will-attach-webview', (event) => event.preventDefault());
  page.setWindowOpenHandler(() => ({ action: 'deny' }));
  // WebRTC answers to neither the content security policy nor the filter below.
  page.setWebRTCIPHandlingPolicy('disable_non_proxied_udp');
}

function restrict(session: Session): void {
  const grants = (permission: string, address: string): boolean =>
    permission === GRANTED_PERMISSION && [PAGE_ORIGIN, PAGE_ADDRESS].includes(address);
  session.setPermissionRequestHandler((_page, permission, answer, { requestingUrl }) =>
    answer(grants(permission, requestingUrl)),
  );
  session.setPermissionCheckHandler((_page, permission, origin) => grants(permission, origin));
  session.webRequest.onBeforeRequest(({ url }, answer) =>
    answer({ cancel: !LOCAL.some((start) => url.startsWith(start)) }),
  );
  // The spelling checker would download its dictionaries.
  session.setSpellCheckerEnabled(false);
  session.setSpellCheckerLanguages([]);
}
