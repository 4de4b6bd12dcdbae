import { statSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { openFund, openService } from './workbench.ts';

const cap = (max) => [{ kind: 'position', max }];
const leastRisk = { kind: 'min-risk' };

/** Without the moment at which a report was asked for. */
const reportsOn = (call, subjects) =>
  Promise.all(
    subjects.map(async (subject) => {
      const { html, hasFrontier } = await call('report', { subject });
      return { hasFrontier, html: 'recordId' in subject ? html : html.match(/<svg[^]*?<\/svg>/)[0] };
    }),
  );

describe('freeing space', () => {
  it('deletes only the runs that nothing needs, and changes no report', async () => {
    const { call, start, close, databasePath, fundId, mandateId, setRules, solve, saveLeastRisk } = await openFund();
    const build = (more = {}) => start('rebalance', { fundId, ...more }).result;
    const saved = await saveLeastRisk();
    const plain = await solve();

    await setRules(cap(0.6));
    const [listed, list] = [await solve(), await build()];
    await call('markExported', { tradeListId: list.id });

    // These lists are of total risk, so their reports draw a frontier of tracking error afresh.
    const redrawn = [];
    for (const max of [0.7, 0.8]) {
      await setRules(cap(max), { ...leastRisk, risk: 'active' });
      redrawn.push({ run: await solve(), list: await build({ portfolioId: saved.id }) });
    }
    await call('markExported', { tradeListId: redrawn[0].list.id });
    await call('deleteTradeList', { tradeListId: redrawn[0].list.id });

    await setRules(cap(0.5));
    const [superseded, latest] = [await solve(), await solve()];
    const records = await call('listRecords', { fundId });
    const subjects = [
      ...records.map(({ id }) => ({ recordId: id })),
      ...[{ portfolioId: saved.id }, { tradeListId: redrawn[1].list.id }],
    ];
    const reports = await reportsOn(call, subjects);
    expect(reports.filter(({ hasFrontier }) => !hasFrontier)).toEqual([]);

    expect((await call('storage', {})).spare.frontiers).toBe(3);
    expect(await call('freeSpace', {})).toMatchObject({ freed: { frontiers: 3 }, spare: { frontiers: 0, bytes: 0 } });
    for (const { id: runId } of [plain, listed, superseded])
      await expect(call('portfolioOnRun', { runId, objective: leastRisk })).rejects.toThrow('There is no run');
    close();

    const again = openService(databasePath);
    expect(await again.call('listRecords', { fundId })).toEqual(records);
    expect(await reportsOn(again.call, subjects)).toEqual(reports);
    expect(await again.call('latestRun', { mandateId })).toEqual(latest);
    expect(await again.call('listPortfolios', { fundId })).toEqual([saved]);
  });

  it("gives a deleted fund's space back to the disk", async () => {
    const { call, databasePath } = openService();
    const onDisk = () => statSync(databasePath).size + statSync(`${databasePath}-wal`).size;
    const blank = await call('storage', {});
    const { id: fundId } = await call('openExample', { example: 'sample' });
    const [{ data }] = (await call('storage', {})).funds;
    // 157 weeks of 250 prices, at eight bytes each.
    expect(data).toBeGreaterThan(314_000);

    await call('deleteFund', { fundId });
    expect((await call('storage', {})).spare.bytes).toBeGreaterThan(0.9 * data);
    expect(onDisk()).toBeGreaterThan(blank.bytes + data);
    expect((await call('freeSpace', {})).freed.bytes).toBeGreaterThan(0.9 * data);
    expect(onDisk()).toBeLessThanOrEqual(blank.bytes);
  });
});
