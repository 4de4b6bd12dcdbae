import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, afterEach, beforeEach, describe, expect, it } from 'vitest';
import { WebSocket } from 'ws';
import { connectSocket } from '../../../renderer/host/socket.ts';
import { serveLoopback } from '../../../service/loopback/server.ts';
import { scriptedApi } from '../transport/scripted-api.ts';

const folder = mkdtempSync(join(tmpdir(), 'ambit-loopback-'));
const rendererFolder = join(folder, 'renderer');
mkdirSync(rendererFolder);
writeFileSync(join(rendererFolder, 'index.html'), '<title>Ambit</title>');
writeFileSync(join(folder, 'private.txt'), 'not for the page');

let api, server, address, socketAddress;

beforeEach(async () => {
  api = scriptedApi();
  server = await serveLoopback({ api, rendererFolder, port: 0, maxMessageBytes: 10_000 });
  address = new URL(server.address);
  socketAddress = new URL('api', server.address.replace('http', 'ws'));
});
afterEach(() => server.close());
afterAll(() => rmSync(folder, { recursive: true }));

/** Sends the path as it is written, which `fetch` would tidy. */
async function get(path, options = {}) {
  const [response] = await once(request({ host: '127.0.0.1', port: address.port, path, ...options }).end(), 'response');
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

describe('the loopback server', () => {
  it('serves the page under a policy that allows only its own scripts and connections', async () => {
    const { status, headers, body } = await get(address.pathname);
    expect([status, body]).toEqual([200, '<title>Ambit</title>']);
    expect(headers['content-security-policy'].split('; ')).toEqual(
      expect.arrayContaining(["default-src 'none'", "script-src 'self'", "connect-src 'self'"]),
    );
    expect(headers['referrer-policy']).toBe('no-referrer');
  });

  it('binds to 127.0.0.1, with a new token each time', async () => {
    const other = await serveLoopback({ api, rendererFolder, port: 0 });
    await other.close();
    expect(server.address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[0-9a-f]{48}\/$/);
    expect(new URL(other.address).pathname).not.toBe(address.pathname);
  });

  it.each(['/', '/index.html', `/${'0'.repeat(48)}/`])('refuses %s, which lacks the token', async (path) => {
    expect((await get(path)).status).toBe(403);
  });

  it.each([{ host: 'other.example' }, { origin: 'http://other.example' }, { origin: 'null' }])(
    'refuses a page or a socket with the token and %j',
    async (headers) => {
      expect((await get(address.pathname, { headers })).status).toBe(403);
      await expect(once(new WebSocket(socketAddress, { headers }), 'open')).rejects.toThrow('403');
    },
  );

  it('refuses a socket without the token', async () => {
    await expect(once(new WebSocket(new URL('/api', socketAddress)), 'open')).rejects.toThrow('403');
  });

  it.each(['../private.txt', '..%2fprivate.txt', '%2e%2e/private.txt', '%', '%00'])(
    'finds nothing at %s',
    async (path) => expect((await get(address.pathname + path)).status).toBe(404),
  );

  it('gives the address once for its invitation, which opens nothing else', async () => {
    const { pathname } = new URL(server.invitation);
    expect((await get(pathname, { headers: { host: 'other.example' } })).status).toBe(403);
    expect((await get(`${pathname}index.html`)).status).toBe(403);
    expect(await get(pathname)).toMatchObject({ status: 303, headers: { location: address.pathname } });
    expect((await get(pathname)).status).toBe(403);
  });

  it('only reads', async () => {
    expect((await get(address.pathname, { method: 'POST' })).status).toBe(405);
  });
});

describe("the page's socket", () => {
  it('carries calls made before it has opened, in order', async () => {
    const { call } = connectSocket(socketAddress);
    expect(await Promise.all([call('echo', { n: 1 }), call('echo', { n: 2 })])).toEqual([{ n: 1 }, { n: 2 }]);
  });

  it('says that a file is too large, stops the jobs it has lost, and works again', async () => {
    const page = connectSocket(socketAddress);
    const job = page.start('frontier', {}).result.catch((error) => error);
    await expect(page.call('echo', { bytes: new Uint8Array(20_000) })).rejects.toThrow('too large');
    expect(await job).toBeInstanceOf(Error);
    await expect.poll(() => api.jobs[0].stopped).toBe(true);
    expect(await page.call('echo', { n: 1 })).toEqual({ n: 1 });
  });

  it('says what to do when the server has gone', async () => {
    const gone = await serveLoopback({ api, rendererFolder, port: 0 });
    const { result } = connectSocket(new URL('api', gone.address.replace('http', 'ws'))).start('frontier', {});
    await expect.poll(() => api.jobs.length).toBe(1);
    await Promise.all([expect(result).rejects.toThrow('start it again'), gone.close()]);
  });

  it('is closed when it sends something that is not a message', async () => {
    const socket = new WebSocket(socketAddress);
    await once(socket, 'open');
    socket.send('hello');
    expect((await once(socket, 'close'))[0]).toBe(1008);
  });
});
