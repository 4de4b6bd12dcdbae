import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished } from 'vitest';
import { connectSocket } from '../../../renderer/host/socket.ts';
import { ROOT } from '../../../service/launch/toolchain.js';
import { writeFund } from '../../bench/fund-files.ts';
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

it.runIf(process.platform === 'linux')('npm start serves the workbench when there is no display', async () => {
  const cwd = folderWith();
  const env = { ...process.env, DISPLAY: '', WAYLAND_DISPLAY: '' };
  const npm = spawn('npm', ['--prefix', ROOT, '-s', 'start', '--', '--database', 'funds.sqlite'], { cwd, env });
  onTestFinished(() => void npm.kill());
  const notices = text(npm.stderr);
  const address = await firstLine(npm.stdout);
  expect((await fetch(address)).status).toBe(200);
  expect(existsSync(join(cwd, 'funds.sqlite'))).toBe(true);

  // Standard error ends only when every process below npm has ended too.
  npm.kill();
  expect(await notices).toContain('There is no display, so the workbench is served to your browser instead.\n');
  await expect(fetch(address)).rejects.toThrow('fetch failed');
});

it('the built command line, which an installed package runs, finds the same optimum', async () => {
  const args = [join(ROOT, 'out/main/cli.js'), 'optimize', 'mandate.json', '--json', '--threads', '2'];
  const cwd = folderWith({ rules: [{ kind: 'holdings-count', max: 2 }] });
  const { stdout } = await outcomeOf(spawn(process.execPath, args, { cwd }));
  expect(JSON.parse(stdout).variance).toBeCloseTo(1 / 125, 9);
});

it('a built worker can round a fund of a batch to lots', async () => {
  const rules = [{ kind: 'turnover', max: 0.1 }];
  const file = writeFund(
    folderWith(),
    { name: 'Pension', objective: { kind: 'min-risk', risk: 'active' }, rules },
    300,
  );
  const { stdout } = await outcomeOf(spawn(process.execPath, [join(ROOT, 'out/main/cli.js'), 'batch', file, '--json']));
  expect(JSON.parse(stdout).funds).toMatchObject([{ turnover: expect.closeTo(0.1, 2) }]);
});
