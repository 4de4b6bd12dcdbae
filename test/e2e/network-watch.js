// Loaded first into each Node process under test. It writes down the process, and every outgoing socket that it makes.
import { subscribe } from 'node:diagnostics_channel';
import { appendFileSync } from 'node:fs';
import { basename } from 'node:path';

const note = (line) => appendFileSync(process.env.NETWORK_LOG, `${line}\n`);

note(`started ${basename(process.argv[1] ?? '')}`);
for (const channel of ['net.client.socket', 'udp.socket', 'undici:request:create', 'http.client.request.created']) {
  subscribe(channel, () => note(`used ${channel}`));
}
