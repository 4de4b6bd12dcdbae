import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { RENDERER_FOLDER } from '../../service/launch/places.ts';
import { ROOT } from '../../service/launch/toolchain.js';
import { serveLoopback } from '../../service/loopback/server.ts';
import { createService } from '../../service/service.ts';
import { launchInProcess } from '../service/engine/in-process.ts';

export interface Server {
  address: string;
  stop(): Promise<void>;
}

/** What `ambit serve` puts together, in the test's own process. */
export async function serveInProcess(databasePath: string): Promise<Server> {
  const api = createService({ databasePath, launchEngine: launchInProcess });
  const { address, close } = await serveLoopback({ api, rendererFolder: RENDERER_FOLDER, port: 0 });
  return { address, stop: () => close().finally(api.close) };
}

/** The real `ambit serve`, with its engine in a second process. */
export async function spawnServer(database: string): Promise<Server> {
  const command = [join(ROOT, 'service/launch/ambit.js'), 'serve', '--port', '0', '--database', database];
  const child = spawn(process.execPath, command, { stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(child, 'exit');
  const kill = () => child.kill();
  process.once('exit', kill);
  async function stop() {
    process.off('exit', kill);
    kill();
    await exited;
  }
  for await (const address of createInterface(child.stdout)) return { address, stop };
  throw new Error('ambit serve ended without printing its address.');
}
