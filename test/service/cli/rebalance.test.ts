import { existsSync, linkSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, it } from 'vitest';
import { ambit, ambitJson, folderWith } from './run-ambit.ts';

const SECURITIES = {
  A: { price: 20, lot: 10, held: 10_000, variance: 0.01, benchmark: 0.5 },
  B: { price: 50, lot: 10, held: 10_000, variance: 0.04, benchmark: 0.25 },
  C: { price: 125, lot: 1, held: 2000, variance: 0.04, benchmark: 0.25 },
};
const CAP = { id: 'cap', kind: 'position', max: 0.6 };

it('trades whole lots to the optimum, and every figure follows from the trades', async () => {
  const result = await ambitJson(folderWith({ rules: [CAP] }), 'rebalance');
  expect(result).toMatchObject({ exit: 0, status: 'optimal', gap: 0 });

  const held = Object.fromEntries(Object.entries(SECURITIES).map(([id, security]) => [id, security.held]));
  let [cash, traded, cost] = [50_000, 0, 0];
  for (const { id, side, quantity, price, value } of result.trades) {
    expect([quantity % SECURITIES[id].lot, price, value]).toEqual([0, SECURITIES[id].price, quantity * price]);
    held[id] += side === 'buy' ? quantity : -quantity;
    cash += side === 'buy' ? -value : value;
    cost += value * (side === 'buy' ? 0.001 : 0.002);
    traded += value;
  }
  const nav = 1_000_000 - cost;
  const weight = (id) => (held[id] * SECURITIES[id].price) / nav;
  const over = (term) =>
    Object.entries(SECURITIES).reduce((sum, [id, security]) => sum + term(weight(id), security), 0);

  expect(result).toMatchObject({
    nav: expect.closeTo(nav, 1),
    cash: expect.closeTo(cash - cost, 1),
    cost: expect.closeTo(cost, 1),
    turnover: expect.closeTo(traded / 2 / 1_000_000, 9),
    variance: expect.closeTo(
      over((x, { variance }) => x * x * variance),
      8,
    ),
    trackingError: expect.closeTo(Math.sqrt(over((x, { variance, benchmark }) => (x - benchmark) ** 2 * variance)), 7),
  });
  expect(result.cash).toBeGreaterThanOrEqual(0);
  expect(weight('A')).toBeLessThanOrEqual(0.6);
  for (const [id, target] of Object.entries({ A: 0.6, B: 0.2, C: 0.2 })) {
    expect(result.weights[id]).toBeCloseTo(weight(id), 7);
    expect(weight(id)).toBeCloseTo(target, 2);
  }
});

it('replaces an earlier export with the trades it prints, and leaves nothing else behind', async () => {
  const folder = folderWith({}, { 'trades.csv': 'yesterday' });
  const before = readdirSync(folder);
  const { stdout } = await ambit(folder, 'rebalance', '--out', 'trades.csv', '--layout', 'csv');
  const options = { header: true, skipEmptyLines: true, transformHeader: (name) => name.toLowerCase() };
  const rows = Papa.parse(readFileSync(join(folder, 'trades.csv'), 'utf8'), options).data;
  expect(rows).toHaveLength(3);
  for (const { side, name, quantity } of rows) {
    expect(stdout).toMatch(new RegExp(`${side} +\\w +${name} +${Number(quantity).toLocaleString('en-GB')} `, 'i'));
  }
  expect(readdirSync(folder)).toEqual(before);
});

it.each(['holdings.csv', './mandate.json', 'link.csv'])('never writes over the input %s', async (out) => {
  const folder = folderWith();
  linkSync(join(folder, 'securities.csv'), join(folder, 'link.csv'));
  const before = readFileSync(join(folder, out), 'utf8');
  const result = await ambitJson(folder, 'rebalance', '--out', out);
  expect(result).toMatchObject({ exit: 2, error: expect.stringContaining("one of this mandate's inputs") });
  expect(readFileSync(join(folder, out), 'utf8')).toBe(before);
});

it('writes nothing for an impossible mandate', async () => {
  const folder = folderWith({ rules: [{ ...CAP, max: 0.2 }] });
  const result = await ambitJson(folder, 'rebalance', '--out', 'trades.csv');
  expect(result).toMatchObject({ exit: 1, status: 'infeasible', conflict: ['cap'] });
  expect(existsSync(join(folder, 'trades.csv'))).toBe(false);
});
