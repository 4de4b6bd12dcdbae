import { expect, test } from 'vitest';
import { file, openFund } from './workbench.ts';

const near = (value) => expect.closeTo(value, 9);

// The fund is half C and half cash, against a benchmark of half A and half B.
const TRACKING_ERROR = Math.sqrt(0.25 * (0.01 + 0.02 + 0.04));

test("splits the risk of today's holdings, or of a saved portfolio", async () => {
  const { call, fundId, saveLeastRisk } = await openFund();
  expect(await call('riskReport', { fundId })).toMatchObject({
    risk: near(0.1),
    trackingError: near(TRACKING_ERROR),
    activeShare: 1,
  });
  const { id: portfolioId, portfolio } = await saveLeastRisk();
  expect(await call('riskReport', { fundId, portfolioId })).toMatchObject({
    risk: near(portfolio.risk),
    activeShare: near(3 / 14),
  });
});

test('checks a rule that needs the risk model, and calls it unknown without one', async () => {
  const { call, fundId, mandateId, setRules } = await openFund();
  await setRules([
    { kind: 'tracking-error', max: 0.05 },
    { kind: 'position', max: 0.6 },
  ]);
  const checks = async () => (await call('reviewMandate', { mandateId })).compliance.rules;
  expect(await checks()).toMatchObject([{ status: 'breach', value: near(TRACKING_ERROR) }, { status: 'compliant' }]);
  expect(await call('listFunds', {})).toMatchObject([{ compliance: 'breach', trackingError: near(TRACKING_ERROR) }]);
  await call('removeSource', { fundId, kind: 'covariance' });
  expect(await checks()).toMatchObject([{ status: 'unknown' }, { status: 'compliant' }]);
});

test.each([
  [{ risk: 'total-plus-tracking', trackingAversion: 3 }, 0.75],
  [{ risk: 'regret', regretAversion: 1 }, 0.5],
])('gives total and active risk on a frontier of %o', async (basis, share) => {
  const { setRules, saveLeastRisk } = await openFund();
  await setRules([], { kind: 'min-risk', ...basis });
  const { portfolio, objective } = await saveLeastRisk();
  const benchmark = [0.5, 0.5, 0];
  const weights = [4 / 7, 2 / 7, 1 / 7].map((least, i) => (1 - share) * least + share * benchmark[i]);
  const riskFrom = (origin) =>
    Math.hypot(...[0.01, 0.02, 0.04].map((variance, i) => Math.sqrt(variance) * (weights[i] - origin[i])));
  expect(portfolio).toMatchObject({ risk: near(riskFrom([0, 0, 0])), trackingError: near(riskFrom(benchmark)) });
  expect(objective).toMatchObject(basis);
});

test('does not let implied returns tilt an active frontier, and lets a view', async () => {
  const { call, fundId, setRules, solve } = await openFund();
  await setRules([], { kind: 'max-return', risk: 'active', maxRisk: 0.01 });
  const bestWith = async (views) => {
    await call('setModel', { fundId, settings: { benchmarkReturn: 0.05, views } });
    return call('portfolioOnRun', { runId: (await solve()).id, objective: { kind: 'max-return', maxRisk: 0.01 } });
  };
  expect(await bestWith([])).toMatchObject({ expectedReturn: near(0.05), trackingError: expect.closeTo(0, 7) });
  const { weights } = await bestWith([{ security: 'A', forecast: 0.02 }]);
  expect(weights[0]).toEqual({ id: 'A', weight: near(0.5 + 0.01 / Math.sqrt(0.03)) });
  expect((await call('fundData', { fundId })).model.views).toMatchObject([{ alpha: near(0.016) }]);
});

test('saves a buy, hold and sell list as a portfolio, with the rules that it breaks', async () => {
  const { call, fundId, setRules } = await openFund();
  await expect(call('ratedPortfolio', { fundId })).rejects.toThrow('Rate at least one');
  await setRules([{ kind: 'position', ids: ['C'], max: 0.05 }]);
  await call('setModel', {
    fundId,
    settings: { ratings: { buy: ['C'], sell: ['A'], trackingError: 0.1 * Math.sqrt(0.05) } },
  });
  expect((await call('saveRatedPortfolio', { fundId, name: 'List' })).portfolio).toMatchObject({
    weights: [{ weight: near(0.4) }, { weight: near(0.5) }, { weight: near(0.1) }],
    compliance: { status: 'breach' },
  });
});

test('imports a factor model from three files in any order, or says what each looks like', async () => {
  const { call, fundId } = await openFund();
  await call('removeSource', { fundId, kind: 'covariance' });
  const files = [
    file('s.csv', 'id,variance', 'A,0.01', 'B,0.01', 'C,0.05'),
    file('x.csv', 'id,Value', 'C,2', 'A,1', 'B,0'),
    file('f.csv', 'id,Value', 'Value,0.01'),
  ];
  await expect(call('importFactorModel', { fundId, files: files.slice(1) })).rejects.toThrow(
    'x.csv looks like exposures',
  );
  const { model, rows } = await call('importFactorModel', { fundId, files });
  expect(model.factors).toEqual(['Value']);
  expect(rows.map(({ risk }) => risk)).toEqual([near(Math.sqrt(0.02)), near(0.1), near(0.3)]);
  expect((await call('removeSource', { fundId, kind: 'factorModel' })).model.ready).toBe(false);
});

test('takes a column of the history as the benchmark, which the fund may not hold', async () => {
  const { call, fundId } = await openFund();
  await call('removeSource', { fundId, kind: 'covariance' });
  const returns = file(
    'r.csv',
    'date,A,B,C,Index',
    '2025-01,0.01,0.02,0,0.01',
    '2025-02,-0.02,0.01,0.04,0.01',
    '2025-03,0.03,0,0.03,0.02',
  );
  await call('importFile', { fundId, kind: 'returns', file: returns });
  await expect(call('setIndexSeries', { fundId, series: 'Z' })).rejects.toThrow('no column "Z"');
  const { indexSeries, rows } = await call('setIndexSeries', { fundId, series: 'Index' });
  expect(indexSeries).toBe('Index');
  expect(rows[3]).toMatchObject({ security: { investable: false }, benchmarkWeight: 1 });
});

test.each([
  { kind: 'turnover', max: 0.3 },
  { kind: 'trade-count', max: 1 },
  { kind: 'trading-cost', max: 0.001 },
  { kind: 'tracking-error', max: 0.04 },
  { kind: 'beta', min: 0.9 },
  { kind: 'locked', ids: ['C'] },
])('offers portfolios along a frontier under a $kind rule, net of costs', async (rule) => {
  const { call, mandateId, solve } = await openFund();
  const trading = { ticketFee: 20, tiers: [{ above: 0, rate: 0.001 }], netOfCosts: true };
  await call('saveMandate', {
    mandateId,
    mandate: { name: 'Core', objective: { kind: 'min-risk', risk: 'active' }, rules: [rule], trading },
  });
  expect((await call('reviewMandate', { mandateId })).feasibility).toEqual({ status: 'feasible' });
  const { id: runId } = await solve();
  for (const kind of ['min-risk', 'max-return']) {
    const { compliance, weights, expectedReturn } = await call('portfolioOnRun', { runId, objective: { kind } });
    expect(compliance.rules).toMatchObject([{ kind: rule.kind, status: 'compliant' }]);
    expect(expectedReturn).toBeLessThan(
      weights.reduce((gross, { id, weight }) => gross + weight * { A: 0.04, B: 0.07, C: 0.1 }[id], -1e-4),
    );
  }
});

test('offers the portfolios of a frontier in whole lots', async () => {
  const { call, fundId, mandateId, solve } = await openFund();
  await call('editHoldings', { fundId, positions: [{ id: 'C', quantity: 40 }], cash: 3000 });
  const rules = [{ kind: 'trade-count', max: 2 }];
  await call('saveMandate', {
    mandateId,
    mandate: { name: 'Small', objective: { kind: 'min-risk' }, rules, trading: { wholeLots: true } },
  });
  const { weights } = await call('portfolioOnRun', { runId: (await solve()).id, objective: { kind: 'min-risk' } });
  // A lot of A is a fifth of the fund.
  expect(weights[0].id).toBe('A');
  expect(weights[0].weight * 5).toBeCloseTo(Math.round(weights[0].weight * 5), 9);
});
