import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { file, openFund, openService } from './workbench.ts';

const orders = ({ trades }) => trades.map(({ side, quantity, id }) => `${side} ${quantity} ${id}`);
const TO_LEAST_RISK = ['sell 5000 C', 'buy 40000 A', 'buy 10000 B'];

describe('from a portfolio to a file of orders', () => {
  it('trades to a saved portfolio, exports the list, and finds it all after a restart', async () => {
    const { call, start, close, databasePath, fundId, mandateId, saveLeastRisk } = await openFund();
    const portfolio = await saveLeastRisk();
    const list = await start('rebalance', { fundId, portfolioId: portfolio.id }).result;
    expect(orders(list)).toEqual(TO_LEAST_RISK);
    expect(list).toMatchObject({ brief: { target: { name: 'Calm' } }, cash: 0, nav: 700_000, exportedAt: null });
    expect(list.before.risk).toBeCloseTo(0.1, 12);
    for (const { risk } of [list.built.unrounded, list.after]) expect(risk).toBeCloseTo(175 ** -0.5, 12);

    const { name, bytes } = await call('exportTradeList', { tradeListId: list.id, layout: 'csv' });
    expect(name).toMatch(/^test-fund-trades-[\d-]+\.csv$/);
    expect(new TextDecoder().decode(bytes)).toContain(`Test / fund,B,"'=Beta",buy,10000,20,EUR,200000,0,0,0.285714`);
    expect((await call('markExported', { tradeListId: list.id })).exportedAt).toMatch(/^\d{4}-/);
    await call('setPreference', { key: 'theme', value: 'dark' });

    const everything = (ask) =>
      Promise.all([
        ...['listFunds', 'preferences'].map((what) => ask(what, {})),
        ...['fundData', 'listMandates', 'listPortfolios', 'listTradeLists'].map((what) => ask(what, { fundId })),
        ask('latestRun', { mandateId }),
        ask('portfolioOnRun', { runId: portfolio.runId, objective: { kind: 'max-sharpe' } }),
      ]);
    const before = await everything(call);
    close();
    expect(await everything(openService(databasePath).call)).toEqual(before);
  });

  it('ages the prices of a list while it waits, whatever else is edited, and says so wherever it goes', async () => {
    onTestFinished(() => void vi.useRealTimers());
    vi.setSystemTime('2026-03-02T12:00');
    const { call, start, fundId, setRules } = await openFund();
    await setRules([]);
    const first = await start('rebalance', { fundId }).result;
    expect(await call('priceAge', { tradeListId: first.id })).toMatchObject({ undated: 3, warning: null });

    vi.setSystemTime('2026-03-12T12:00');
    expect((await call('priceAge', { tradeListId: first.id })).warning).toContain('at least 10 days old');
    const [{ security: a }, { security: b }] = (await call('fundData', { fundId })).rows;
    await call('editSecurities', {
      fundId,
      securities: [
        { ...a, price: 11 },
        { ...b, sector: 'Banks' },
      ],
    });
    const [{ result }] = await start('rebalanceFunds', { funds: [{ fundId }] }).result;
    const { tradeListId, prices, remarks } = result;
    expect(prices.old).toEqual(['B', 'C']);
    expect(remarks).toContain(prices.warning);
    const { notices } = await call('combinedOrders', { tradeListIds: [tradeListId] });
    expect(notices).toEqual([`Test / fund: ${prices.warning}`]);
  });

  it("calls the sample fund's prices synthetic, and does not warn of them", async () => {
    const { call, start } = openService();
    const { id: fundId } = await call('openExample', { example: 'sample' });
    const { id: tradeListId } = await start('cure', { fundId }).result;
    const age = await call('priceAge', { tradeListId });
    expect(age).toMatchObject({ summary: 'Synthetic prices of 2025-12-26', warning: null });
  });

  it("deletes a fund's preferences with it, and no others", async () => {
    const { call, fundId, mandateId } = await openFund();
    const second = await call('createMandate', {
      fundId,
      mandate: { name: 'Second', objective: { kind: 'min-risk' }, rules: [] },
    });
    const other = await call('createFund', { name: 'Other', currency: 'EUR' });
    const gone = [`budget:${fundId}`, `selection:${mandateId}`, `selection:${second.id}`];
    const kept = ['theme', `budget:${other.id}`, `budget:1${fundId}`, `selection:${other.mandateId}`];
    for (const key of [...gone, ...kept]) await call('setPreference', { key, value: '1' });
    await call('deleteFund', { fundId });
    expect(Object.keys(await call('preferences', {})).sort()).toEqual(kept.sort());
  });

  it('matches an old portfolio to new data by identifier', async () => {
    const { call, start, fundId, saveLeastRisk } = await openFund();
    const { id: portfolioId } = await saveLeastRisk();
    const replace = (...rows) =>
      call('importFile', { fundId, kind: 'securities', file: file('new.csv', 'id,price,expectedReturn', ...rows) });
    await replace('C,50,0.1', 'A,10,0.04', 'B,20,0.07');
    expect(orders(await start('rebalance', { fundId, portfolioId }).result)).toEqual(TO_LEAST_RISK);
    await call('removeSource', { fundId, kind: 'benchmark' });
    await replace('C,50,0.1', 'A,10,0.04');
    await expect(start('rebalance', { fundId, portfolioId }).result).rejects.toThrow(/holds B, which/);
  });

  it('obeys the mandate now in force, and stores nothing when it allows no list', async () => {
    const { call, start, fundId, setRules, saveLeastRisk } = await openFund();
    const { id: portfolioId } = await saveLeastRisk();
    await setRules([{ id: 'cap', kind: 'position', max: 0.3 }]);
    expect(await start('rebalance', { fundId, portfolioId }).result).toMatchObject({
      status: 'infeasible',
      conflict: ['cap'],
    });
    expect(await call('listTradeLists', { fundId })).toEqual([]);

    const { versionId } = await setRules([{ kind: 'position', max: 0.5 }]);
    const list = await start('rebalance', { fundId, portfolioId }).result;
    expect(orders(list)).toContain('buy 35000 A');
    expect(list.mandateVersionId).toBe(versionId);
    expect(list.after.fromTarget).toBeGreaterThan(0);
  });

  it('keeps a list when its portfolio is deleted, until it or the fund is deleted too', async () => {
    const { call, start, fundId, saveLeastRisk } = await openFund();
    const { id: portfolioId } = await saveLeastRisk();
    const first = await start('rebalance', { fundId, portfolioId }).result;
    const second = await start('rebalance', { fundId, portfolioId }).result;
    await call('deletePortfolio', { portfolioId });
    await call('deleteTradeList', { tradeListId: second.id });
    expect(await call('listTradeLists', { fundId })).toEqual([{ ...first, portfolioId: null }]);
    await call('deleteFund', { fundId });
    await expect(call('exportTradeList', { tradeListId: first.id, layout: 'csv' })).rejects.toThrow(/no trade list/);
  });
});
