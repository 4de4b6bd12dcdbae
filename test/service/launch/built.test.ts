import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { connectSocket } from '../../../renderer/host/socket.ts';
import { ROOT } from '../../../service/launch/toolchain.js';
import { folderWith, outcomeOf, startAmbit } from '../cli/run-ambit.ts';

const firstLine = async (stream) => String((await once(stream, 'data'))[0]).trim();

describe('ambit serve', () => {
  it('prints an address that serves the workbench and its database, and stops when asked', async () => {
    const folder = folderWith();
    const server = startAmbit(folder, ['serve', '--json', '--port', '0', '--database', 'desk/funds.sqlite']);
    const { address } = JSON.parse(await firstLine(server.stdout));
    expect(await (await fetch(address)).text()).toContain('<title>Ambit');
    const api = connectSocket(new URL('api', address.replace('http', 'ws')));
    await api.call('createFund', { name: 'Pension', currency: 'EUR' });
    expect(await api.call('listFunds', {})).toMatchObject([{ name: 'Pension' }]);
    expect(existsSync(join(folder, 'desk/funds.sqlite'))).toBe(true);

    const { port } = new URL(address);
    const rival = await outcomeOf(startAmbit(folder, ['serve', '--port', port, '--database', 'other.sqlite']));
    expect(rival).toMatchObject({ exit: 2, stderr: expect.stringContaining(`Port ${port} is in use`) });

    server.kill();
    expect(await once(server, 'exit')).toEqual(process.platform === 'win32' ? [null, 'SIGTERM'] : [0, null]);
  });

  it('refuses a file that is not a database, and leaves it as it is', async () => {
    const folder = folderWith({}, { 'notes.txt': 'These are my notes, and not a database.' });
    const outcome = await outcomeOf(startAmbit(folder, ['serve', '--database', 'notes.txt']));
    expect(outcome).toMatchObject({ exit: 2, stdout: '', stderr: expect.stringContaining('notes.txt') });
    expect(readFileSync(join(folder, 'notes.txt'), 'utf8')).toBe('These are my notes, and not a database.');
  });
});

it.runIf(process.platform === 'linux')(
  'npm start says that there is no display, and serves the workbench',
  async () => {
    const env = { ...process.env, DISPLAY: '', WAYLAND_DISPLAY: '' };
    const args = [join(ROOT, 'service/launch/start.js'), '--database', 'funds.sqlite'];
    const child = spawn(process.execPath, args, { cwd: folderWith(), env });
    const exited = once(child, 'exit');
    onTestFinished(() => child.kill() && exited);
    let notice = '';
    child.stderr.on('data', (chunk) => (notice += chunk));
    expect((await fetch(await firstLine(child.stdout))).status).toBe(200);
    expect(notice).toContain('There is no display, so the workbench is served to your browser instead.\n');
  },
);

it('the built command line, which an installed package runs, finds the same optimum', async () => {
  const args = [join(ROOT, 'out/main/cli.js'), 'optimize', 'mandate.json', '--json', '--threads', '2'];
  const cwd = folderWith({ rules: [{ kind: 'holdings-count', max: 2 }] });
  const { stdout } = await outcomeOf(spawn(process.execPath, args, { cwd }));
  expect(JSON.parse(stdout).variance).toBeCloseTo(1 / 125, 9);
});
