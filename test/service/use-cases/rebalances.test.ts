import { describe, expect, it } from 'vitest';
import { readWorkbook } from '../../core/trading/workbook.ts';
import { openFund } from './workbench.ts';

const orders = ({ trades }) => trades.map(({ side, quantity, id }) => `${side} ${quantity} ${id}`);
const holdingsIn = ({ rows, cash }) => [...rows.map(({ quantity }) => quantity), cash];

async function openList(plan = {}) {
  const fund = await openFund();
  const rebalance = (more = {}) => fund.start('rebalance', { fundId: fund.fundId, ...more }).result;
  const list = await rebalance(plan);
  const on = (name, more = {}) => fund.call(name, { tradeListId: list.id, ...more });
  return { ...fund, rebalance, list, on };
}

describe('a rebalance to the objective', () => {
  it('invests an inflow, and raises an outflow that is more than the cash', async () => {
    const { rebalance, setRules } = await openList();
    await setRules([{ kind: 'cash', max: 0 }]);
    expect(orders(await rebalance({ flow: 700_000 }))).toEqual(['sell 3000 C', 'buy 80000 A', 'buy 20000 B']);
    const smaller = await rebalance({ flow: -630_000 });
    expect(orders(smaller)).toEqual(['sell 6800 C', 'buy 4000 A', 'buy 1000 B']);
    expect(smaller).toMatchObject({ cashBefore: -280_000, cash: 0, nav: 70_000, built: { status: 'optimal', gap: 0 } });
    await expect(rebalance({ flow: -700_000 })).rejects.toThrow(/would leave nothing/);
  });

  it("obeys the plan's limits and pays its fee, and leaves the mandate as it was", async () => {
    const limits = [
      { kind: 'locked', ids: ['C'] },
      { kind: 'trade-count', max: 1 },
    ];
    const { list, call, fundId, rebalance } = await openList({ limits, trading: { ticketFee: 25 } });
    // The fewest lots of the calmest security that leave at most 0.5% in cash.
    expect(orders(list)).toEqual(['buy 34700 A']);
    expect(list).toMatchObject({ cost: 25, cash: 2975 });
    expect((await call('listMandates', { fundId }))[0].mandate.rules).toEqual([]);
    const refusal = await rebalance({ limits: [{ kind: 'no-buy', ids: ['A', 'B', 'C'] }] });
    expect(refusal).toMatchObject({ status: 'infeasible', conflict: expect.arrayContaining(['today-no-buy']) });
    await expect(rebalance({ limits: [{ kind: 'locked', ids: ['Z'] }] })).rejects.toThrow(/today-locked.*"Z"/);
  });

  it('ends with a compliant list, or with none stored, when it is stopped at once', async () => {
    const { start, call, fundId } = await openFund();
    const job = start('rebalance', { fundId });
    job.stop();
    const stored = await job.result.then(
      (list) => [list],
      (error) => (expect(error.name).toBe('NoAnswerError'), []),
    );
    expect(await call('listTradeLists', { fundId })).toEqual(stored);
    expect(stored.filter(({ cash }) => !(cash >= 0))).toEqual([]);
  });

  it('shows what each further trade buys', async () => {
    const { start, fundId, setRules } = await openFund();
    await setRules([{ kind: 'cash', max: 0 }]);
    const curve = await start('tradeOffs', { fundId, by: 'trade-count' }).result;
    // Half the fund is in C. One trade puts the cash in A; two split the fund 4 to 1 between A and C.
    expect(curve.map(({ limit, figures }) => [limit, figures?.variance])).toEqual([
      [0, undefined],
      ...[0.0125, 0.008, 1 / 175].map((variance, k) => [k + 1, expect.closeTo(variance, 10)]),
    ]);
  });
});

describe('editing a list', () => {
  const plan = {
    limits: [
      { kind: 'position', max: 0.6 },
      { kind: 'cash', max: 0 },
    ],
  };

  it('shows the effect, holds back a list in breach, and goes back to the built one', async () => {
    const { list, on } = await openList(plan);
    const edited = await on('editTradeList', {
      edits: [
        { id: 'A', shares: 50_000 },
        { id: 'B', shares: 5000 },
      ],
    });
    expect(edited).toMatchObject({ id: list.id, cash: 0, compliance: { status: 'breach' } });
    expect(edited.after.risk).toBeCloseTo(Math.sqrt(0.25 + 0.02 + 0.04) / 7, 12);
    await expect(on('exportTradeList', { layout: 'fix' })).rejects.toThrow(/does not meet "Each security at most 60%"/);
    await expect(on('bookTradeList', { date: '2026-03-31' })).rejects.toThrow(/cannot be booked/);
    await expect(on('editTradeList', { edits: [{ id: 'A', shares: 50 }] })).rejects.toThrow(/lots of 100/);
    expect(await on('editTradeList', { edits: [{ id: 'A', shares: 40_000 }] })).toEqual(list);
  });

  it('leaves an exported list as it was sent, and claims no proof for the new one', async () => {
    const { call, fundId, on } = await openList(plan);
    const sent = await on('markExported');
    const edited = await on('editTradeList', {
      edits: [
        { id: 'A', shares: 39_000 },
        { id: 'B', shares: 10_500 },
      ],
    });
    expect(await call('listTradeLists', { fundId })).toEqual([edited, sent]);
    const { bytes } = await call('exportTradeList', { tradeListId: edited.id, layout: 'xlsx' });
    expect(Object.fromEntries((await readWorkbook(bytes)).Inputs)).toMatchObject({
      Result: 'edited by hand',
      'Data: holdings': expect.stringContaining('holdings.csv'),
    });
  });
});

describe('booking a list', () => {
  const plan = { flow: 70_000, limits: [{ kind: 'cash', max: 0 }] };

  it('makes dated holdings once, keeps newer data, and can be undone', async () => {
    const { call, fundId, on, rebalance } = await openList(plan);
    const twin = await rebalance(plan);
    await call('removeSource', { fundId, kind: 'benchmark' });
    await expect(on('bookTradeList', { date: '2026-02-30' })).rejects.toThrow(/must be a date/);
    const booked = await on('bookTradeList', { date: '2026-03-31' });
    expect(holdingsIn(booked)).toEqual([44_000, 11_000, 2200, 0]);
    expect(booked.sources.map(({ kind }) => kind)).toEqual(['securities', 'covariance', 'holdings']);
    expect(booked.sources.at(-1).summary).toBe('3 positions as of 2026-03-31');

    await expect(on('bookTradeList', { date: '2026-04-01' })).rejects.toThrow(/already booked/);
    await expect(on('editTradeList', { edits: [] })).rejects.toThrow(/is booked/);
    await expect(call('bookTradeList', { tradeListId: twin.id, date: '2026-04-01' })).rejects.toThrow(/have changed/);

    expect(holdingsIn(await on('unbookTradeList'))).toEqual([0, 0, 7000, 350_000]);
    expect((await call('listTradeLists', { fundId })).map(({ bookedOn }) => bookedOn)).toEqual([null, null]);
  });

  it('is not undone over later changes to the holdings', async () => {
    const { call, fundId, on } = await openList(plan);
    await on('bookTradeList', { date: '2026-03-31' });
    await call('editHoldings', { fundId, cash: 1 });
    await expect(on('unbookTradeList')).rejects.toThrow(/cannot be undone/);
  });

  it('starts a fund that has no holdings from its first inflow', async () => {
    const { call, fundId, rebalance } = await openList();
    await call('removeSource', { fundId, kind: 'holdings' });
    const { id: tradeListId } = await rebalance(plan);
    expect(holdingsIn(await call('bookTradeList', { tradeListId, date: '2026-03-31' }))).toEqual([4000, 1000, 200, 0]);
  });
});
