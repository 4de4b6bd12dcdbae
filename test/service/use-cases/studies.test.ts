import { expect, it } from 'vitest';
import { readWorkbook } from '../../core/trading/workbook.ts';
import { file, openFund } from './workbench.ts';

it("keeps each fund's saved inputs by name, finished or not", async () => {
  const { call, fundId } = await openFund();
  const { id: other } = await call('createFund', { name: 'Other', currency: 'EUR' });
  const save = (inputs) => call('saveStudy', { fundId, kind: 'backtest', name: 'Monthly', inputs });
  await save({ window: 52 });
  const saved = await save({ cost: 0.002, window: undefined });
  expect(saved).toMatchObject([{ name: 'Monthly', inputs: { cost: 0.002 } }]);
  expect(await call('deleteSavedStudy', { fundId: other, id: saved[0].id })).toEqual([]);
  expect(await call('listSavedStudies', { fundId })).toEqual(saved);
  await call('deleteFund', { fundId });
  expect(await call('listSavedStudies', { fundId })).toEqual([]);
  await expect(call('readStudy', { file: file('a.json', '{"format":1,"study":"backtest"}') })).rejects.toThrow(
    'a.json: Estimate from',
  );
});

it('runs a study under the mandate in force, reports progress, and stops', async () => {
  const { start, fundId, setRules } = await openFund();
  await setRules([{ kind: 'position', max: 0.4 }]);
  const { result, workbook } = await start('study', { fundId, kind: 'random-portfolios', inputs: { count: 100 } })
    .result;
  for (const { most } of result.tables.securities.rows) expect(most).toBeLessThanOrEqual(0.4);
  expect((await readWorkbook(workbook.bytes)).Summary).toContainEqual(['Fund', 'Test / fund']);

  const job = start('study', { fundId, kind: 'random-portfolios', inputs: { count: 20_000 } }, () => job.stop());
  await expect(job.result).rejects.toThrow('stopped');
});
