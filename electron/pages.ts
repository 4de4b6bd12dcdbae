import { join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { net, protocol } from 'electron';
import { RENDERER_FOLDER } from '../service/launch/places.ts';
import { PAGE_HEADERS } from '../service/transport/page-policy.ts';

const SCHEME = 'ambit';
const HOST = 'workbench';

/** A scheme of our own, because a file: page could read every other file. */
export const PAGE_ORIGIN = `${SCHEME}://${HOST}`;

/** Electron accepts this only before it is ready. */
export function registerPageScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
}

export function servePages(): void {
  protocol.handle(SCHEME, ({ url }) => pageAt(new URL(url)).catch(() => new Response(null, { status: 404 })));
}

async function pageAt({ host, pathname }: URL): Promise<Response> {
  const file = join(RENDERER_FOLDER, pathname === '/' ? 'index.html' : decodeURIComponent(pathname));
  if (host !== HOST || !file.startsWith(RENDERER_FOLDER + sep)) return new Response(null, { status: 403 });
  const { body, headers, status } = await net.fetch(pathToFileURL(file).href);
  return new Response(body, { status, headers: { ...Object.fromEntries(headers), ...PAGE_HEADERS } });
}
