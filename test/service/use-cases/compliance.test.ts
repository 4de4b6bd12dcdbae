import { describe, expect, it } from 'vitest';
import { file, openFund } from './workbench.ts';

const CAP = { id: 'cap', kind: 'position', max: 0.55 };
const holdings = (date, shares, cash) =>
  file('holdings.csv', 'id,quantity,asOf', `C,${shares},${date}`, `CASH,${cash},`);

async function fundUnder(rules) {
  const fund = await openFund();
  const { call, fundId } = fund;
  await fund.setRules(rules);
  return {
    ...fund,
    hold: (...row) => call('importFile', { fundId, kind: 'holdings', file: holdings(...row) }),
    breach: async () => (await call('complianceReport', { fundId })).rules[0].breach,
    state: async () => (await call('listFunds', {}))[0].state,
  };
}

describe('the state of a fund', () => {
  it('follows its edits: a price makes a passive breach, and a quantity an active one', async () => {
    const { call, fundId, state, setRules } = await fundUnder([CAP]);
    const { snapshotId, rows } = await call('fundData', { fundId });
    expect(await state()).toBe('compliant');
    await call('editSecurities', { fundId, securities: [{ ...rows[2].security, price: 70 }] });
    expect(await state()).toBe('passive');
    await call('restoreSnapshot', { fundId, snapshotId });
    await call('editHoldings', { fundId, positions: [{ id: 'C', quantity: 8000 }], cash: 300_000 });
    expect(await state()).toBe('active');
    await setRules([{ ...CAP, max: 0.6, warning: 0.1 }]);
    expect(await state()).toBe('warning');
    await setRules([{ kind: 'position' }]);
    expect(await state()).toBe('unknown');
  });

  it('rests on the dated files that stand: not those undone, nor those corrected', async () => {
    const { call, fundId, hold, breach } = await fundUnder([CAP]);
    const { snapshotId } = await hold('2020-01-31', 8000, 300_000);
    await hold('2020-02-28', 7000, 350_000);
    await hold('2020-03-31', 7999, 300_050);
    expect(await breach()).toMatchObject({ cause: 'active', since: '2020-03-31' });

    await call('restoreSnapshot', { fundId, snapshotId });
    await hold('2020-03-31', 7000, 350_000);
    await hold('2020-03-31', 7999, 300_050);
    expect(await breach()).toMatchObject({ cause: 'passive', isStartKnown: false });
  });

  it("traces the sample's breach through its prices, from whatever date the holdings are given", async () => {
    const { call } = await openFund();
    const { id: fundId } = await call('openExample', { example: 'sample' });
    const [kelivex] = await call('ruleReadings', { fundId, ruleId: 'issuers' });
    expect(kelivex).toMatchObject({
      breach: { cause: 'passive', since: '2025-03-14' },
      securities: [{ id: 'KELIV.A' }, { id: 'KELIV.B' }],
    });
    await call('dateHoldings', { fundId, date: '2025-06-30' });
    expect(await call('complianceReport', { fundId })).toMatchObject({ asOf: '2025-06-30', state: 'breach' });
    await expect(call('dateHoldings', { fundId, date: '2025-02-30' })).rejects.toThrow('must be a date');
  });
});

describe('a cure', () => {
  it.each([true, false])('is a list to edit, export and book (with a risk model: %s)', async (hasModel) => {
    const { call, start, fundId, state } = await fundUnder([
      { ...CAP, max: 0.4 },
      { kind: 'cash', max: 0.7 },
    ]);
    if (!hasModel) await call('removeSource', { fundId, kind: 'covariance' });
    const list = await start('cure', { fundId }).result;
    const tradeListId = list.id;
    expect(list.trades).toMatchObject([{ id: 'C', side: 'sell', quantity: 1400 }]);
    expect(list.built.cure).toMatchObject({ status: 'optimal', leastTurnover: expect.closeTo(0.05, 9) });
    expect(list.after.risk).toEqual(hasModel ? expect.closeTo(0.08, 9) : null);

    await call('editTradeList', { tradeListId, edits: [{ id: 'C', shares: -1399 }] });
    expect((await call('complianceReport', { fundId, tradeListId })).after.status).toBe('breach');
    await call('editTradeList', { tradeListId, edits: [] });
    const { bytes } = await call('exportTradeList', { tradeListId, layout: 'csv' });
    expect(new TextDecoder().decode(bytes)).toContain('C,Gamma,sell,1400');
    await call('bookTradeList', { tradeListId, date: '2099-03-31' });
    expect(await state()).toBe('compliant');
    await expect(call('complianceReport', { fundId, tradeListId })).rejects.toThrow('booked');
  });

  it('cannot be exported past a hard turnover limit, and can past a soft one', async () => {
    const rules = (turnover) => [
      { ...CAP, max: 0.4 },
      { kind: 'cash', max: 0.7 },
      { kind: 'turnover', max: 0.02, ...turnover },
    ];
    const { call, start, fundId, setRules } = await fundUnder(rules({}));
    const exported = ({ id }) => call('exportTradeList', { tradeListId: id, layout: 'csv' });
    const hard = await start('cure', { fundId }).result;
    expect(hard.warnings[0]).toContain('too little for a full cure. It takes 5%');
    await expect(exported(hard)).rejects.toThrow('turnover');
    await setRules(rules({ priority: 1 }));
    expect((await exported(await start('cure', { fundId }).result)).name).toMatch(/\.csv$/);
  });
});

describe('advice on a mandate', () => {
  it('offers remedies that end a conflict', async () => {
    const rules = [
      { ...CAP, max: 0.35 },
      { id: 'energy', kind: 'exposure', by: 'sector', value: 'Energy', min: 0.8 },
    ];
    const { call, mandateId, setRules } = await fundUnder(rules);
    const { remedies } = (await call('reviewMandate', { mandateId })).feasibility;
    expect(remedies.map(({ rule }) => rule)).toMatchObject([{ max: 0.4 }, { min: 0.7 }]);
    await setRules([rules[0], remedies[1].rule]);
    expect((await call('reviewMandate', { mandateId })).feasibility.status).toBe('feasible');
  });

  it('keeps what soft rules conceded with a frontier and with a trade list', async () => {
    const { start, solve, fundId } = await fundUnder([{ ...CAP, max: 0.25, priority: 1 }]);
    const conceded = [{ id: 'cap', given: expect.stringContaining('33.') }];
    expect((await solve()).frontier.concessions).toMatchObject(conceded);
    expect((await start('rebalance', { fundId }).result).built.concessions).toMatchObject(conceded);
  });

  it('prices the rules that a portfolio was made under, as it goes', async () => {
    const { start, saveLeastRisk, setRules } = await fundUnder([
      { id: 'banks', kind: 'exposure', by: 'sector', value: 'Banks', min: 0.8 },
    ]);
    const { id: portfolioId, runId, portfolio } = await saveLeastRisk();
    await setRules([]);
    const progress = [];
    const costs = await start('ruleCosts', { subject: { portfolioId } }, (soFar) => progress.push(soFar)).result;
    // Merton's frontier, from the sums of 1, the mean and its square, each over the variance.
    const [a, b, c] = [175, 10, 0.655];
    const best = b / a + Math.sqrt((c - b ** 2 / a) * (portfolio.risk ** 2 - 1 / a));
    const dropped = { value: expect.closeTo(best - portfolio.expectedReturn - costs.spare.value, 7), isProved: true };
    expect(costs.rules).toMatchObject([{ id: 'banks', binding: true, dropped }]);
    expect(progress[0].rules).toMatchObject([{ id: 'banks', dropped: { isProved: false } }]);
    expect(await start('ruleCosts', { subject: { runId, objective: { kind: 'min-risk' } } }).result).toEqual(costs);
  });
});
