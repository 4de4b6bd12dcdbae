import { unzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { file, openFund, openService } from './workbench.ts';

const near = (value) => expect.closeTo(value, 9);
const cap = (max) => ({ id: 'cap', kind: 'position', max });
const textOf = ({ html }) => html.replace(/<[^>]*>/g, ' ').replace(/\s+/g, ' ');

describe('a record', () => {
  it('reopens as it was, whatever is changed or deleted later', async () => {
    const { call, start, close, databasePath, fundId, mandateId, setRules, solve } = await openFund();
    const { versionId, mandate } = await setRules([cap(0.45)]);
    const run = await solve();
    const { id: tradeListId } = await start('rebalance', { fundId }).result;
    expect(await call('listRecords', { fundId })).toHaveLength(1);
    await call('markExported', { tradeListId });
    await call('markExported', { tradeListId });
    const records = await call('listRecords', { fundId });
    const origin = { mandateVersionId: versionId, snapshotId: run.snapshotId, compliance: 'compliant' };
    expect(records).toMatchObject([
      { ...origin, tradeListId, mandate: 'Core, version 2' },
      { ...origin, runId: run.id, summary: 'Proved optimal' },
    ]);
    const reportsIn = (api) => Promise.all(records.map(({ id }) => api.call('report', { subject: { recordId: id } })));
    const reports = await reportsIn({ call });
    expect(textOf(reports[0])).toMatch(
      /Each security at most 45% 50.00% Breach 4[45].\d\d% .* Sell C Gamma [\d,]+ 50.00 EUR/,
    );
    expect(reports.map(({ hasFrontier }) => hasFrontier)).toEqual([true, true]);

    await solve();
    await call('editTradeList', { tradeListId, edits: [{ id: 'C', shares: -7000 }] });
    await call('deleteTradeList', { tradeListId });
    await setRules([cap(0.4)]);
    await call('importFile', { fundId, kind: 'holdings', file: file('later.csv', 'id,quantity', 'A,100') });
    const other = await call('createMandate', { fundId, mandate });
    await call('updateFund', { fundId, mandateId: other.id, name: 'Renamed', currency: 'USD' });
    await call('deleteMandate', { mandateId });
    await call('removeSource', { fundId, kind: 'covariance' });
    close();

    const again = openService(databasePath);
    expect(await reportsIn(again)).toEqual(reports);
    const archive = await again.call('exportMandate', { versionId, snapshotId: run.snapshotId, withData: true });
    expect(new TextDecoder().decode(unzipSync(archive.bytes)['holdings.csv'])).toContain('C,7000');
    await again.call('deleteFund', { fundId });
    await expect(reportsIn(again)).rejects.toThrow(/no record/);
  });

  it("gains a frontier from its own inputs, which leaves the mandate's latest run alone", async () => {
    const { call, start, fundId, mandateId, setRules, solve } = await openFund();
    const { id: tradeListId } = await start('rebalance', { fundId }).result;
    await call('markExported', { tradeListId });
    await setRules([cap(0.4)]);
    const present = await solve();
    const { hasFrontier, mandateVersionId, snapshotId } = await call('report', { subject: { tradeListId } });
    expect(hasFrontier).toBe(false);
    const { frontier } = await start('pastFrontier', { mandateVersionId, snapshotId }).result;
    expect(frontier.curves[0].from.variance).toEqual(near(1 / 175));
    expect(textOf(await call('report', { subject: { tradeListId } }))).toContain('from the same version and data');
    expect((await call('latestRun', { mandateId })).id).toBe(present.id);
  });
});

describe('a report', () => {
  it('is of the saved portfolio, or of the place on the frontier', async () => {
    const { call, setRules, saveLeastRisk } = await openFund();
    const { id: portfolioId, runId } = await saveLeastRisk();
    expect(textOf(await call('report', { subject: { portfolioId } }))).toMatch(/“Calm”.* 10.000% 7.559%/);
    const top = { runId, objective: { kind: 'max-return' } };
    expect(textOf(await call('report', { subject: top }))).toMatch(/Highest return.* 10.000% 20.000%/);
    expect(textOf(await call('report', { subject: top }))).not.toContain('no longer');
    await setRules([cap(0.5)]);
    expect(textOf(await call('report', { subject: top }))).toContain('no longer the one in force');
  });
});

describe('a comparison', () => {
  it('lays a mandate, a version, a portfolio and the holdings side by side, and solves each frontier once', async () => {
    const { call, start, fundId, mandateId, setRules, saveLeastRisk } = await openFund();
    const saved = await saveLeastRisk();
    const pair = await setRules([{ kind: 'holdings-count', max: 2 }]);
    await setRules([cap(0.4)]);
    const subjects = [
      { kind: 'mandate', id: mandateId },
      { kind: 'version', id: pair.versionId },
      { kind: 'portfolio', id: saved.id },
      { kind: 'holdings', id: fundId },
    ];
    const waiting = [];
    const watch = ({ sides }) => waiting.push(sides.filter((side) => side.waiting).length);
    const comparison = await start('compare', { fundId, subjects }, watch).result;
    expect(waiting).toEqual([4, 3, 2, 1]);
    expect(
      comparison.sides.map(({ label, portfolio }) => [label, portfolio.figures.risk ** 2, portfolio.compliance.status]),
    ).toEqual([
      ['Core', near(0.0064), 'compliant'],
      ['Core, version 2', near(1 / 150), 'compliant'],
      ['Calm', near(1 / 175), 'compliant'],
      ["Today's holdings", near(0.01), 'breach'],
    ]);
    const limit = 'Each security at most 40%';
    expect(comparison.terms.filter(({ differs }) => differs).map(({ cells }) => cells)).toEqual([
      [limit, null, null, limit],
      [null, 'Hold at most 2 names', null, null],
    ]);
    expect(await start('compare', { fundId, subjects, refine: true }).result).toEqual(comparison);
    expect(await call('listRecords', { fundId })).toHaveLength(3);
  });

  it('says on each side what is wrong with it, and refuses what cannot be compared', async () => {
    const { call, start, fundId, setRules } = await openFund();
    const versions = [await setRules([cap(0.2)]), await setRules([{ kind: 'cash' }]), await setRules([])];
    const subjects = versions.map(({ versionId }) => ({ kind: 'version', id: versionId }));
    expect((await start('compare', { fundId, subjects }).result).sides).toMatchObject([
      { portfolio: null, remarks: [expect.stringMatching(/20%/)] },
      { portfolio: null, remarks: [expect.stringMatching(/give a min/)] },
      { frontier: { status: 'optimal' }, remarks: [] },
    ]);
    await expect(start('compare', { fundId, subjects: subjects.slice(2) }).result).rejects.toThrow(/from 2 to 4/);
    const other = await call('createFund', { name: 'Other', currency: 'EUR' });
    await expect(start('compare', { fundId: other.id, subjects }).result).rejects.toThrow(/another fund's/);
  });

  it('goes on with a search that was cut short', async () => {
    const { call, start } = openService();
    const { id: fundId, mandateId } = await call('openExample', { example: 'ftse30' });
    const mandate = { name: 'Three', objective: { kind: 'min-risk' }, rules: [{ kind: 'holdings-count', max: 3 }] };
    await call('saveMandate', { mandateId, mandate });
    // No step fits in this limit, so the search ends after its first on any machine.
    const { frontier } = await start('frontier', { mandateId, settings: { timeLimitSeconds: 1e-9 } }).result;
    const subjects = [0, 1].map(() => ({ kind: 'mandate', id: mandateId }));
    const { sides } = await start('compare', { fundId, subjects, settings: { timeLimitSeconds: 100 } }).result;
    expect([frontier.status, sides[0].frontier.status]).toEqual(['stopped', 'optimal']);
    expect(await call('listRecords', { fundId })).toHaveLength(2);
  });

  it('starts no further search once it is stopped', async () => {
    const { start, fundId, setRules } = await openFund();
    const subjects = [await setRules([]), await setRules([cap(0.5)])].map(({ versionId: id }) => ({
      kind: 'version',
      id,
    }));
    const job = start('compare', { fundId, subjects });
    job.stop();
    expect((await job.result).sides[1]).toMatchObject({ frontier: null, remarks: [expect.stringMatching(/stopped/)] });
  });
});
