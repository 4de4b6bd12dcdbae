import Papa from 'papaparse';
import { readSheet } from 'read-excel-file/node';
import { describe, expect, it } from 'vitest';
import { file, FILES, openService } from './workbench.ts';

const text = ({ bytes }) => new TextDecoder().decode(bytes);
const rowsOf = (exported) => Papa.parse(text(exported).trim(), { header: true }).data;

/** Every fund is worth 700,000, and its least-risk portfolio holds A, B and C in the ratio 4 : 2 : 1. */
async function openFunds(...funds) {
  const service = openService();
  const fundIds = [];
  for (const { name, holdings, rules = [] } of funds) {
    const { id: fundId, mandateId } = await service.call('createFund', { name, currency: 'EUR' });
    for (const kind of ['securities', 'covariance'])
      await service.call('importFile', { fundId, kind, file: FILES[kind] });
    if (holdings)
      await service.call('importFile', { fundId, kind: 'holdings', file: file('h.csv', 'id,quantity', holdings) });
    await service.call('saveMandate', { mandateId, mandate: { name: 'Core', objective: { kind: 'min-risk' }, rules } });
    fundIds.push(fundId);
  }
  const all = { funds: fundIds.map((fundId) => ({ fundId })) };
  const rebalance = async () =>
    (await service.start('rebalanceFunds', all).result).map((step) => step.result.tradeListId);
  return { ...service, fundIds, all, rebalance };
}

const IN_A = { name: 'North', holdings: 'A,70000' };
const IN_C = { name: 'South', holdings: 'C,14000' };

describe('a batch', () => {
  it('stores the list that each fund would get alone, whatever becomes of the others', async () => {
    const impossible = { ...IN_A, name: 'Tight', rules: [{ kind: 'position', max: 0.2 }] };
    const mistaken = { ...IN_A, name: 'Typo', rules: [{ kind: 'exposure', by: 'colour', max: 0.5 }] };
    const { start, call, all, fundIds } = await openFunds(mistaken, IN_A, impossible, IN_C);
    const reports = [];
    const steps = await start('rebalanceFunds', { funds: [{ fundId: 99 }, ...all.funds] }, (step) => reports.push(step))
      .result;
    expect(steps).toMatchObject([
      { stage: 'failed', message: expect.stringContaining('no fund number 99') },
      { stage: 'failed', isInput: true, message: expect.stringContaining('colour') },
      { stage: 'done', result: { kind: 'list', trades: 3 } },
      { stage: 'done', result: { kind: 'infeasible' } },
      { stage: 'done', result: { kind: 'list', trades: 3 } },
    ]);
    for (const step of steps)
      expect(reports.filter(({ fundId }) => fundId === step.fundId)).toEqual([
        { fundId: step.fundId, stage: 'running' },
        step,
      ]);
    for (const fundId of [fundIds[1], fundIds[3]]) {
      const stored = await call('listTradeLists', { fundId });
      const { trades, compliance, after } = await start('rebalance', { fundId }).result;
      expect(stored).toMatchObject([{ trades, compliance, after }]);
    }
  });

  it('keeps what is done when it is stopped, and stores nothing for the rest', async () => {
    const funds = Array.from({ length: 12 }, (_, k) => ({ ...IN_A, name: `Fund ${k}` }));
    const { start, call, all } = await openFunds(...funds);
    const job = start('rebalanceFunds', all, ({ stage }) => stage === 'done' && job.stop());
    const steps = await job.result;
    expect(new Set(steps.map(({ stage }) => stage))).toEqual(new Set(['done', 'cancelled']));
    for (const { fundId, stage } of steps)
      expect(await call('listTradeLists', { fundId })).toHaveLength(stage === 'done' ? 1 : 0);
  });

  it('checks each fund', async () => {
    const capped = [{ kind: 'position', max: 0.6 }];
    const risky = [{ kind: 'tracking-error', max: 0.01 }];
    const { start, all } = await openFunds(
      { ...IN_A, rules: capped },
      IN_C,
      { name: 'Empty' },
      { ...IN_C, rules: risky },
    );
    expect(await start('checkFunds', all).result).toMatchObject([
      { result: { state: 'breach', remarks: ['Breach: Each security at most 60% (A).'] } },
      { result: { state: 'compliant', remarks: [] } },
      { stage: 'failed', message: 'The fund has no holdings to check.' },
      { result: { state: 'unknown' } },
    ]);
    await expect(start('checkFunds', { funds: [all.funds[0], all.funds[0]] }).result).rejects.toThrow('twice');
  });
});

describe('combined orders', () => {
  it('keep every order with its fund, and name opposite trades without netting them', async () => {
    const { call, rebalance } = await openFunds(IN_A, IN_C);
    const tradeListIds = await rebalance();
    const { lists, crosses, notices } = await call('combinedOrders', { tradeListIds });
    const shares = (place, id) => lists[place].orders.find((order) => order.id === id).quantity;
    expect(notices).toEqual([]);
    expect(crosses.toSorted((a, b) => a.id.localeCompare(b.id))).toMatchObject([
      {
        id: 'A',
        sell: [{ fund: 'North', quantity: shares(0, 'A') }],
        buy: [{ fund: 'South', quantity: shares(1, 'A') }],
      },
      {
        id: 'C',
        buy: [{ fund: 'North', quantity: shares(0, 'C') }],
        sell: [{ fund: 'South', quantity: shares(1, 'C') }],
      },
    ]);

    const exported = (layout, ...accounts) =>
      call('exportCombined', {
        lists: tradeListIds.map((tradeListId, k) => ({ tradeListId, account: accounts[k] })),
        layout,
      });
    const alone = (layout, k) =>
      call('exportTradeList', { tradeListId: tradeListIds[k], layout, settings: { account: `U${k}` } });
    const both = async (layout, read) => [...read(await alone(layout, 0)), ...read(await alone(layout, 1))];
    const rows = rowsOf(await exported('csv'));
    expect(rows).toMatchObject(await both('csv', rowsOf));
    expect(rows.map(({ fund, id, opposite }) => `${fund} ${id} ${opposite}`).sort()).toEqual([
      'North A South',
      'North B ',
      'North C South',
      'South A North',
      'South B ',
      'South C North',
    ]);
    expect(rowsOf(await exported('ibkr', 'U0', 'U1'))).toEqual(await both('ibkr', rowsOf));
    const fixOrders = (message) =>
      text(message)
        .split('\x01')
        .filter((field) => /^(11|1|55|54|38)=/.test(field));
    expect(fixOrders(await exported('fix', 'U0', 'U1'))).toEqual(await both('fix', fixOrders));
    const workbook = Buffer.from((await exported('xlsx')).bytes);
    expect(await readSheet(workbook, 'Opposite trades')).toContainEqual([
      'A',
      'Alpha',
      'sell',
      'North',
      shares(0, 'A'),
    ]);
    expect(await readSheet(workbook, 'Summary')).toContainEqual(['South', 'Trades', 3]);

    await expect(exported('fix', 'U0')).rejects.toThrow('there is none for "South"');
    await expect(exported('ibkr', 'U0', 'U0')).rejects.toThrow('"North" and "South" all have "U0"');
    const columns = ['id', 'signedQuantity'].map((field) => ({ heading: field, field }));
    await expect(exported({ name: 'Desk', columns })).rejects.toThrow('no Fund or Account column');
  });

  it('tell namesakes apart, and leave out a list that must not be traded', async () => {
    const { call, rebalance } = await openFunds(IN_A, IN_A, IN_C, { ...IN_C, name: 'East' }, { ...IN_C, name: 'West' });
    const tradeListIds = await rebalance();
    await call('editTradeList', { tradeListId: tradeListIds[2], edits: [{ id: 'B', shares: 1e6 }] });
    await call('bookTradeList', { tradeListId: tradeListIds[3], date: '2026-03-31' });
    await call('deleteTradeList', { tradeListId: tradeListIds[4] });
    await call('editHoldings', { fundId: 1, cash: 5 });
    expect(await call('combinedOrders', { tradeListIds })).toMatchObject({
      lists: [{ fund: 'North (fund 1)' }, { fund: 'North (fund 2)' }],
      crosses: [],
      notices: [/^North: The data has changed/, /^South: The list overdraws/, /^East: .* booked/, /deleted/].map(
        (words) => expect.stringMatching(words),
      ),
    });
    const exported = (...places) =>
      call('exportCombined', { lists: places.map((k) => ({ tradeListId: tradeListIds[k] })), layout: 'csv' });
    await expect(exported(0, 2)).rejects.toThrow('South: The list overdraws');
    await expect(exported(0, 3)).rejects.toThrow('booked');
    await expect(exported(0, 0)).rejects.toThrow('trade it twice');
  });
});
