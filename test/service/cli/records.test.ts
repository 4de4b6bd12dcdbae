import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { openFund } from '../use-cases/workbench.ts';
import { ambit, ambitJson, folderWith, runAmbit } from './run-ambit.ts';

const near = (value) => expect.closeTo(value, 9);
const textIn = (folder, name) =>
  readFileSync(join(folder, name), 'utf8')
    .replace(/<[^>]*>/g, ' ')
    .replace(/\s+/g, ' ');
const capped = (max) => {
  const data = { securities: 'securities.csv', covariance: 'covariance.csv', benchmark: 'benchmark.csv' };
  return JSON.stringify({ format: 1, name: 'Capped', data, rules: [{ id: 'cap', kind: 'position', max }] });
};

describe('ambit compare', () => {
  it('gives differences, portfolios, trades and a chart', async () => {
    const folder = folderWith({}, { 'capped.json': capped(0.5) });
    const result = await ambitJson(folder, 'compare', 'capped.json', '--chart', 'chart.svg');
    expect(result).toMatchObject({
      exit: 0,
      warnings: [],
      terms: [{ differs: false }, { cells: [null, 'Each security at most 50%'] }],
      sides: [
        { portfolio: { figures: { largest: near(2 / 3) } } },
        { portfolio: { figures: { trackingError: expect.closeTo(0, 6) } } },
      ],
      trades: [{ from: 'A', to: 'B', turnover: near(1 / 6) }],
    });
    expect(textIn(folder, 'chart.svg')).toContain('A: Small fund B: Capped');
  });

  it('shows the rest when one is infeasible, and wants at least two', async () => {
    const folder = folderWith({ model: { benchmarkReturn: 0.05 } }, { 'capped.json': capped(0.2) });
    const [{ exit, stdout, stderr }, alone] = await Promise.all([
      ambit(folder, 'compare', 'capped.json'),
      ambit(folder, 'compare'),
    ]);
    expect([exit, alone.exit]).toEqual([1, 2]);
    expect(stdout).toMatch(/B: Capped.*20%[^]*A +Alder +66.67%/);
    expect(stderr).toMatch(/capped.json has other data or another model/);
  });
});

describe('ambit report', () => {
  it('writes orders from holdings, and a portfolio without them', async () => {
    const folder = folderWith({}, { 'capped.json': capped(0.5) });
    const [{ exit, orders }] = await Promise.all([
      ambitJson(folder, 'report', '--out', 'r.html', '--max-turnover', '0.1', '--fund', 'Pension'),
      runAmbit(folder, 'report', 'capped.json', '--out', 'bare.html'),
    ]);
    expect(exit).toBe(0);
    expect(orders.turnover).toBeCloseTo(0.1, 2);
    expect(textIn(folder, 'r.html')).toMatch(
      /Pension.*Proved optimal.*Buy A Alder.*For these trades alone One-way turnover at most 10%/,
    );
    expect(textIn(folder, 'bare.html')).toMatch(/no trades without holdings.*A Alder Utilities 50.00% 50.00%/);
  });

  it('writes nothing for an infeasible mandate, as a PDF, or over an input', async () => {
    const folder = folderWith({}, { 'mandate.json': capped(0.2) });
    const outcomes = await Promise.all(
      ['r.html', 'r.pdf', 'benchmark.csv'].map((out) => ambit(folder, 'report', '--out', out)),
    );
    expect(outcomes.map(({ exit }) => exit)).toEqual([1, 2, 2]);
    expect(['r.html', 'r.pdf'].filter((name) => existsSync(join(folder, name)))).toEqual([]);
  });
});

describe("the workbench's versions and records", () => {
  it('are listed, reopened, exported to run alike, imported and restored', async () => {
    const { call, close, databasePath, setRules, solve } = await openFund();
    await setRules([{ kind: 'position', max: 0.5 }]);
    const { frontier } = await solve();
    const { html } = await call('report', { subject: { recordId: 1 } });
    close();
    const folder = folderWith();
    const run = (...args) => runAmbit(folder, ...args, '--database', databasePath);

    expect((await run('records')).stdout).toMatch(/frontier +Core, version 2 .*compliant +Proved optimal/);
    await run('record', '1', '--out', 'r.html');
    expect(readFileSync(join(folder, 'r.html'), 'utf8')).toBe(html);

    await run('export', '2', '--out', 'core.zip');
    for (const [name, bytes] of Object.entries(unzipSync(readFileSync(join(folder, 'core.zip')))))
      writeFileSync(join(folder, name), bytes);
    const [{ variance }] = await Promise.all([
      ambitJson(folder, 'optimize'),
      run('import', 'mandate.json', '--fund', '1'),
    ]);
    expect(variance).toEqual(near(frontier.curves[0].from.variance));

    expect((await run('versions', '--restore', '9')).exit).toBe(2);
    await run('versions', '--restore', '1');
    expect((await run('versions')).stdout).toMatch(/Removed “Each security at most 50%”\n +3 +Core 2 +1 .*Created/);
  });

  it('give back the space of earlier frontiers only when asked', async () => {
    const { close, databasePath, solve } = await openFund();
    for (let count = 0; count < 3; count++) await solve();
    close();
    const run = async (...args) => (await runAmbit(folderWith(), ...args, '--database', databasePath)).stdout;
    expect(await run('storage')).toMatch(/Test \/ fund[^]*would free about .* MB and delete 2 earlier frontiers/);
    expect(JSON.parse(await run('storage', '--free', '--json'))).toMatchObject({
      freed: { frontiers: 2 },
      spare: { frontiers: 0, bytes: 0 },
    });
    expect(JSON.parse(await run('records', '--json')).records).toHaveLength(3);
  });
});
