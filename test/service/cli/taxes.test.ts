import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import { ambit, ambitJson, folderWith } from './run-ambit.ts';

const MANDATE = {
  data: { securities: 'securities.csv', covariance: 'covariance.csv', holdings: 'holdings.csv' },
  objective: { kind: 'utility', riskAversion: 1 },
  trading: { tax: { shortTermRate: 0.4, longTermRate: 0.2 } },
};
const FILES = {
  'securities.csv': 'id,price,expectedReturn\nA,100,0.061\nB,100,0.06',
  'covariance.csv': 'id,A,B\nA,0.04,0.0399\nB,0.0399,0.04',
  'holdings.csv': 'id,quantity,unitCost,acquired\nA,200,50,2020-01-01\nA,100,120,2022-01-01',
};

it('flags a loss, harvests it at the short-term rate, and writes the lots sold and kept', async () => {
  const folder = folderWith(MANDATE, FILES);
  const day = ['--trade-date', '2022-06-30'];
  expect((await ambitJson(folder, 'lots', '--harvest', ...day)).lots).toMatchObject([{ unitCost: 120, term: 'short' }]);
  const { stdout } = await ambit(folder, 'rebalance', ...day, '--out', 'trades.xlsx', '--book', 'after.csv');
  expect(stdout).toMatch(/A +2022-01-01 +100 .* -2,000.00 +-800.00 +Short/);
  expect(stdout).toMatch(/Tax if oldest lots were sold +1,000.00/);
  expect(readFileSync(join(folder, 'after.csv'), 'utf8')).toContain(
    'A,200,50,2020-01-01,2022-06-30\r\nB,100,100,2022-06-30,',
  );
  expect(strFromU8(unzipSync(readFileSync(join(folder, 'trades.xlsx')))['xl/workbook.xml'])).toContain('Lots sold');
});
