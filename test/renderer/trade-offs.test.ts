import { expect, it } from 'vitest';
import { measuresFor } from '../../renderer/screens/rebalance/measures.ts';
import { stepsOf } from '../../renderer/screens/rebalance/trade-off-option.ts';

const point = (limit, expectedReturn, cost) => ({
  limit,
  status: 'optimal',
  gap: 0,
  figures: { expectedReturn, cost, variance: 0.01 },
});

it('gives the gain in utility after costs for each 1% of turnover, across uneven steps', () => {
  const mandate = { objective: { kind: 'utility', riskAversion: 4 }, trading: { horizon: 2 } };
  const [utility] = measuresFor(mandate, false, false);
  const curve = [{ limit: 0, status: 'infeasible', figures: null }, point(0.01, 0.05, 0), point(0.05, 0.06, 0.004)];
  expect(stepsOf(curve, 'turnover', utility)).toMatchObject([
    { value: expect.closeTo(0.03, 12), gain: null },
    { value: expect.closeTo(0.038, 12), gain: expect.closeTo(0.002, 12) },
  ]);
});

it('charts the Sharpe ratio where that is the objective, since return alone may fall as it rises', () => {
  const [sharpe] = measuresFor({ objective: { kind: 'max-sharpe', riskFree: 0.02 } }, false, false);
  expect(sharpe.of(point(1, 0.07, 0.01).figures)).toBeCloseTo(0.4, 12);
});
