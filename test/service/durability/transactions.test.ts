import Sqlite from 'better-sqlite3';
import { describe, expect, it, onTestFinished } from 'vitest';
import { priceFile } from '../../e2e/steps.ts';
import { file, FILES, openFund, openService } from '../use-cases/workbench.ts';
import { contentsOf } from './contents.ts';
import { afterEachStatement } from './writes.ts';

it('every change is one transaction', async () => {
  const { call, start, fundId, mandateId } = await openFund();
  let commits = 0;
  onTestFinished(afterEachStatement((database) => (commits += database.inTransaction ? 0 : 1)));
  async function once(name, request, ask = call) {
    commits = 0;
    const answer = await ask(name, request);
    expect({ name, commits }).toEqual({ name, commits: 1 });
    return answer;
  }
  const job = (name, request) => start(name, request).result;
  const objective = { kind: 'min-risk' };
  const mandate = { name: 'Other', objective, rules: [{ kind: 'position', max: 0.6 }] };

  const example = await once('openExample', { example: 'ftse30' });
  await once('deleteFund', { fundId: example.id });
  await once('createFund', { name: 'Second', currency: 'GBP' });
  await once('updateFund', { fundId, name: 'Renamed' });
  const { snapshotId } = await once('importFile', { fundId, kind: 'holdings', file: FILES.holdings });
  await once('editHoldings', { fundId, cash: 1000 });
  await once('editSecurities', { fundId, securities: [{ id: 'A', price: 11, expectedReturn: 0.05 }] });
  await once('setModel', { fundId, settings: { periodsPerYear: 12 } });
  await once('removeSource', { fundId, kind: 'benchmark' });
  await once('restoreSnapshot', { fundId, snapshotId });
  await once('deleteMandate', { mandateId: (await once('createMandate', { fundId, mandate })).id });
  await once('saveMandate', { mandateId, mandate });
  const run = await once('frontier', { mandateId, settings: {} }, job);
  const portfolio = await once('savePortfolio', { runId: run.id, objective, name: 'Calm' });
  const { id: tradeListId } = await once('rebalance', { fundId, portfolioId: portfolio.id }, job);
  await once('editTradeList', { tradeListId, edits: [] });
  await once('markExported', { tradeListId });
  await once('bookTradeList', { tradeListId, date: '2026-03-31' });
  await once('unbookTradeList', { tradeListId });
  await once('rebalanceFunds', { funds: [{ fundId }] }, job);
  await once('deleteTradeList', { tradeListId });
  await once('deletePortfolio', { portfolioId: portfolio.id });
  const [study] = await once('saveStudy', { fundId, kind: 'backtest', name: 'Monthly', inputs: {} });
  await once('deleteSavedStudy', { fundId, id: study.id });
  await once('setPreference', { key: 'theme', value: 'dark' });
});

/** The service's own connection, since a limit on pages holds for one connection alone. */
async function connectionOf({ call }) {
  let connection;
  const stop = afterEachStatement((database) => (connection = database));
  await call('setPreference', { key: 'theme', value: 'dark' }).finally(stop);
  return connection;
}

describe('a database with no room', () => {
  it('refuses an import whole, wherever the room runs out, and takes it once there is enough', async () => {
    const service = openService();
    const { call, databasePath } = service;
    const { id: fundId } = await call('createFund', { name: 'Pension', currency: 'EUR' });
    const connection = await connectionOf(service);
    const [before, data] = [contentsOf(databasePath), await call('fundData', { fundId })];
    const prices = file('prices.csv', priceFile(Array.from({ length: 40 }, (_, i) => `S${i}`)));
    const pages = connection.pragma('page_count', { simple: true });

    for (let room = 0; ; room++) {
      connection.pragma(`max_page_count = ${pages + room}`);
      const outcome = await call('importFile', { fundId, kind: 'prices', file: prices }).catch((error) => error);
      if (!(outcome instanceof Error)) {
        expect(room).toBeGreaterThan(3);
        expect(outcome.rows).toHaveLength(40);
        break;
      }
      expect(outcome.message).toMatch(/^Nothing was saved to .*ambit\.sqlite, because its disk is full/);
      expect(contentsOf(databasePath)).toEqual(before);
      expect(await call('fundData', { fundId })).toEqual(data);
    }
  });

  it('says so for a new fund and for a solve, and keeps the earlier run', async () => {
    const service = openService();
    const { call, start, databasePath } = service;
    const { mandateId } = await call('openExample', { example: 'ftse30' });
    await call('saveMandate', { mandateId, mandate: { name: 'Free', objective: { kind: 'min-risk' }, rules: [] } });
    const run = await start('frontier', { mandateId, settings: {} }).result;
    (await connectionOf(service)).pragma('max_page_count = 1');
    const before = contentsOf(databasePath);

    await expect(call('openExample', { example: 'sample' })).rejects.toThrow('its disk is full');
    await expect(start('frontier', { mandateId, settings: {} }).result).rejects.toThrow('its disk is full');
    expect(contentsOf(databasePath)).toEqual(before);
    expect(await call('latestRun', { mandateId })).toEqual(run);
  });
});

it('a change fails whole, and says why, while another program is writing', async () => {
  const service = openService();
  (await connectionOf(service)).pragma('busy_timeout = 0');
  const other = new Sqlite(service.databasePath).exec('BEGIN IMMEDIATE');
  const create = () => service.call('createFund', { name: 'Pension', currency: 'EUR' });
  await expect(create()).rejects.toThrow('another program is writing');
  other.close();
  await create();
  expect(await service.call('listFunds', {})).toHaveLength(1);
});
