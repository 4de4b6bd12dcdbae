import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ROOT } from '../../../service/launch/toolchain.js';
import { folderWith, LAUNCHER, lookalikes, outcomeOf, startAmbit } from './run-ambit.ts';

const marketOf = (count, rules = []) =>
  folderWith({ data: { orLibrary: 'market.txt' }, rules }, { 'market.txt': lookalikes(count) });
const hardSearch = () => marketOf(150, [{ kind: 'holdings-count', max: 20 }]);

function expectStoppedFrontier({ status, gap, segments }) {
  expect(status).toBe('stopped');
  expect(gap).toBeGreaterThan(0);
  expect(Math.max(...segments.map(({ from }) => Object.keys(from.weights).length))).toBe(20);
}

describe('a long search', () => {
  it('stops at the time limit with the best so far', async () => {
    const child = startAmbit(hardSearch(), ['frontier', 'mandate.json', '--json', '--time-limit', '0.5']);
    const { exit, stdout } = await outcomeOf(child);
    expect(exit).toBe(0);
    expectStoppedFrontier(JSON.parse(stdout));
  });

  it.skipIf(process.platform === 'win32')('shows progress, and prints the best so far on Ctrl-C', async () => {
    const child = startAmbit(hardSearch(), ['frontier', 'mandate.json', '--json', '--time-limit', '3600']);
    const outcome = outcomeOf(child);
    await once(child.stderr, 'data');
    child.kill('SIGINT');
    const { exit, stdout, stderr } = await outcome;
    expect(exit).toBe(0);
    expect(stderr).toMatch(/^\d+ s: /);
    expectStoppedFrontier(JSON.parse(stdout));
  });
});

it('a crash outside any command is a fault, not "infeasible"', async () => {
  const crash = `data:text/javascript,process.on('newListener', (name) => name === 'SIGINT' && setImmediate(() => null.x))`;
  const args = ['--import', crash, LAUNCHER, 'frontier', 'mandate.json', '--json'];
  const { exit, stdout } = await outcomeOf(spawn(process.execPath, args, { cwd: hardSearch() }));
  expect([exit, JSON.parse(stdout).status]).toEqual([3, 'fault']);
});

describe('a long document', () => {
  it('goes through a pipe whole', async () => {
    const { exit, stdout } = await outcomeOf(startAmbit(marketOf(200), ['--json', 'frontier', 'mandate.json']));
    expect(stdout.length).toBeGreaterThan(4 * 2 ** 16);
    expect([exit, JSON.parse(stdout).status]).toEqual([0, 'optimal']);
  });

  it('ends quietly when its reader leaves', async () => {
    const child = startAmbit(marketOf(200), ['frontier', 'mandate.json', '--json']);
    let stderr = '';
    child.stderr.on('data', (chunk) => (stderr += chunk));
    child.stdout.once('data', () => child.stdout.destroy());
    expect((await once(child, 'close'))[0]).toBe(0);
    expect(stderr).not.toContain('EPIPE');
  });
});

it("npm run finds the mandate from the caller's folder, and its data from the mandate's", async () => {
  const cwd = join(folderWith(), 'desk');
  mkdirSync(cwd);
  const command = `npm --prefix "${join(ROOT, '.')}" run -s ambit -- rebalance ../mandate.json --json --out today.csv`;
  const { exit, stdout } = await outcomeOf(spawn(command, { cwd, shell: true }));
  expect([exit, JSON.parse(stdout).status]).toEqual([0, 'optimal']);
  expect(existsSync(join(cwd, 'today.csv'))).toBe(true);
});
