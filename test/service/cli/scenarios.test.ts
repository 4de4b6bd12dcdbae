import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ambit, ambitJson, folderWith } from './run-ambit.ts';

const near = (value, decimals = 8) => expect.closeTo(value, decimals);

/** Synthetic. With a share a in A and the rest in B, the two worst months lose 0.12a - 0.02 and 0.05 - 0.06a. */
const FILES = {
  'returns.csv': [
    'date,A,B',
    ...['2024-01-31,-0.10,0.02', '2024-02-29,0.01,-0.05', '2024-03-31,0.15,0.03', '2024-04-30,0.06,0.02'],
  ].join('\n'),
  'securities.csv': 'id,price\nA,10\nB,10',
  'holdings.csv': 'id,quantity\nA,180000',
};
const data = { returns: 'returns.csv', securities: 'securities.csv', holdings: 'holdings.csv' };
const folderFor = (objective) => folderWith({ data, objective }, FILES);
/** Those two losses are equal at a = 7/18. */
const [SHARE, LOSS] = [7 / 18, 0.12 * (7 / 18) - 0.02];

test('optimize gives the least CVaR, and every measure of it', async () => {
  const folder = folderFor({ kind: 'min-cvar', confidence: 0.75 });
  expect(await ambitJson(folder, 'optimize')).toMatchObject({
    ...{ exit: 0, status: 'optimal', gapIn: 'CVaR at 75%', score: near(LOSS), weights: { A: near(SHARE) } },
    scenarios: { count: 4, period: 'month', total: { cvar: near(LOSS), meanShortfall: near(LOSS / 2) } },
  });
  const { stdout } = await ambit(folder, 'optimize');
  expect(stdout).toContain('Least CVaR at 75%: proved optimal');
  expect(stdout).toMatch(/Worst loss +2\.667%[^]*the 4 months from 2024-01-31 to 2024-04-30/);
});

test('frontier, rebalance and risk speak of the same measure', async () => {
  const folder = folderFor({ kind: 'minimax' });
  const [frontier, list, risk] = await Promise.all(['frontier', 'rebalance', 'risk'].map((c) => ambitJson(folder, c)));
  expect(frontier).toMatchObject({ status: 'optimal', gapIn: 'worst loss', scorePeriod: 'month' });
  expect([frontier.segments[0].from.score, frontier.segments.at(-1).to.score]).toEqual([near(LOSS), near(0.1)]);
  // The list may leave 0.5% in cash, which loses nothing.
  expect(list).toMatchObject({ exit: 0, gapIn: 'worst loss', score: near(0.995 * LOSS, 5) });
  expect(risk.scenarios).toMatchObject({ total: { worstLoss: near(0.1) }, securities: [{ downsideBeta: near(1) }] });
});

test('the committee report sets the measures of today and of the proposal side by side', async () => {
  const folder = folderFor({ kind: 'minimax' });
  expect((await ambit(folder, 'report', '--out', 'report.html')).exit).toBe(0);
  const text = readFileSync(join(folder, 'report.html'), 'utf8').replace(/<[^>]*>/g, ' ');
  expect(text).toMatch(/Worst loss\s+10\.000%\s+2\.65\d%/);
});

test('VaR is unproved, and a confidence typed as a percentage is refused', async () => {
  const { stdout } = await ambit(folderFor({ kind: 'min-var', confidence: 0.75 }), 'optimize');
  expect(stdout).toContain('Least VaR at 75%: not proved');
  expect(await ambitJson(folderFor({ kind: 'min-cvar', confidence: 95 }), 'optimize')).toMatchObject({
    exit: 2,
    error: expect.stringContaining('write 0.95 for 95%'),
  });
});
