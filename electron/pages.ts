import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { extname, join, sep } from 'node:path';
import { protocol } from 'electron';
import { RENDERER_FOLDER } from '../service/launch/places.ts';
import { PAGE_HEADERS } from '../service/transport/page-policy.ts';

const SCHEME = 'ambit';
const HOST = 'workbench';

/** A scheme of our own, because a file: page could read every other file. */
export const PAGE_ORIGIN = `${SCHEME}://${HOST}`;
export const PAGE_ADDRESS = `${PAGE_ORIGIN}/`;

/** Every kind of file that the renderer is built of. */
const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

/** A page to print may have styles of its own, and nothing else. */
const PRINT_HEADERS = {
  ...PAGE_HEADERS,
  'Content-Type': CONTENT_TYPES['.html'],
  'Content-Security-Policy': "default-src 'none'; style-src 'unsafe-inline'",
};

const pagesToPrint = new Map<string, string>();

/** Electron accepts this only before it is ready. */
export function registerPageScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
}

export function servePages(): void {
  protocol.handle(SCHEME, ({ url }) => pageAt(new URL(url)).catch(() => new Response(null, { status: 404 })));
}

/** Gives the page an address for as long as it is in use. A data: address could not hold a large one. */
export async function whileServing<Result>(html: string, use: (address: string) => Promise<Result>): Promise<Result> {
  const address = `${PAGE_ADDRESS}print/${randomUUID()}`;
  pagesToPrint.set(address, html);
  return use(address).finally(() => pagesToPrint.delete(address));
}

async function pageAt({ host, pathname, href }: URL): Promise<Response> {
  if (pagesToPrint.has(href)) return new Response(pagesToPrint.get(href), { headers: PRINT_HEADERS });
  const file = join(RENDERER_FOLDER, pathname === '/' ? 'index.html' : decodeURIComponent(pathname));
  if (host !== HOST || !file.startsWith(RENDERER_FOLDER + sep)) return new Response(null, { status: 403 });
  // Node reads inside the package's archive whatever the fuses say. The file: protocol is not promised to.
  const headers = { 'Content-Type': CONTENT_TYPES[extname(file)] ?? 'application/octet-stream', ...PAGE_HEADERS };
  return new Response(await readFile(file), { headers });
}
