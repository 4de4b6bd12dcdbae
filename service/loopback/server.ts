import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import sirv from 'sirv';
import { WebSocketServer, type WebSocket } from 'ws';
import type { Api } from '../api.ts';
import { PageConnection } from '../transport/connection.ts';
import { MAX_MESSAGE_BYTES } from '../transport/limits.ts';
import { PAGE_HEADERS } from '../transport/page-policy.ts';

const LOOPBACK = '127.0.0.1';
const POLICY_VIOLATION = 1008;

export interface LoopbackOptions {
  api: Api;
  rendererFolder: string;
  /** 0 takes a free one. */
  port: number;
  maxMessageBytes?: number;
}

export interface LoopbackServer {
  /** With the token. */
  address: string;
  /** Leads to the address once. It is for a browser's command line, which the computer's other users can read. */
  invitation: string;
  close(): Promise<void>;
}

/**
 * Serves the renderer and the API to this computer alone. The token is the first part of every path, so relative links
 * and reloads carry it, and no cookie is needed: a cookie would also go to every other port on 127.0.0.1.
 */
export async function serveLoopback(options: LoopbackOptions): Promise<LoopbackServer> {
  const { api, rendererFolder, port, maxMessageBytes = MAX_MESSAGE_BYTES } = options;
  const [prefix, invitation] = [secretPath(), secretPath()];
  let isInvited = true;
  const sendFile = sirv(rendererFolder, { dev: true });
  const sockets = new WebSocketServer({ noServer: true, maxPayload: maxMessageBytes });

  const server = createServer((request, response) => {
    response.setHeaders(new Map(Object.entries(PAGE_HEADERS)));
    if (isInvited && admittedPath(request, invitation) === '/') {
      isInvited = false;
      return void response.writeHead(303, { Location: prefix }).end();
    }
    const path = admittedPath(request, prefix);
    if (path === undefined) return void response.writeHead(403).end('Open the whole address that Ambit printed.\n');
    if (request.method !== 'GET' && request.method !== 'HEAD') return void response.writeHead(405).end();
    request.url = path;
    sendFile(request, response);
  });

  server.on('upgrade', (request, stream, head) => {
    stream.on('error', () => stream.destroy());
    if (admittedPath(request, prefix) === '/api') sockets.handleUpgrade(request, stream, head, (s) => attend(s, api));
    else stream.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', () => stream.destroy());
  });

  await once(server.listen(port, LOOPBACK), 'listening');
  const bound = server.address() as AddressInfo;
  const origin = `http://${bound.address}:${bound.port}`;
  return { address: origin + prefix, invitation: origin + invitation, close: () => shut(server, sockets) };
}

function secretPath(): string {
  return `/${randomBytes(24).toString('hex')}/`;
}

/** The path after the token. Host stops another site's name being pointed here; Origin stops another site's page. */
function admittedPath({ headers, socket, url = '' }: IncomingMessage, prefix: string): string | undefined {
  const own = new URL(`http://${LOOPBACK}:${socket.localPort}`);
  if (headers.host !== own.host || (headers.origin ?? own.origin) !== own.origin) return undefined;
  const [given, wanted] = [Buffer.from(url.slice(0, prefix.length)), Buffer.from(prefix)];
  return given.length === wanted.length && timingSafeEqual(given, wanted) ? url.slice(prefix.length - 1) : undefined;
}

function attend(socket: WebSocket, api: Api): void {
  const connection = new PageConnection(api, (text) => socket.send(text));
  socket.on('message', (data) => {
    if (!connection.receive(String(data))) socket.close(POLICY_VIOLATION);
  });
  socket.on('error', () => connection.close());
  socket.on('close', () => connection.close());
}

async function shut(server: Server, sockets: WebSocketServer): Promise<void> {
  const closed = once(server.close(), 'close');
  for (const socket of sockets.clients) socket.terminate();
  server.closeAllConnections();
  await closed;
}
