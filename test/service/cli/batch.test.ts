import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ambit, ambitJson, folderWith, SMALL_FUND } from './run-ambit.ts';

const mandate = (name, holdings, rules = []) =>
  JSON.stringify({
    format: 1,
    name,
    rules,
    data: { securities: 'securities.csv', covariance: 'covariance.csv', holdings },
  });

const FILES = {
  'in-a.csv': 'id,quantity\nA,50000',
  'other.json': mandate('Other', 'in-a.csv'),
  'tight.json': mandate('Tight', 'in-a.csv', [{ id: 'cap', kind: 'position', max: 0.2 }]),
  'lost.json': mandate('Lost', 'nowhere.csv'),
  'accounts.json': JSON.stringify({ 'Small fund': 'U1', Other: 'U2' }),
};

describe('ambit batch', () => {
  it('rebalances each fund as it would alone, whatever becomes of the others', async () => {
    const folder = folderWith({}, FILES);
    const [result, alone] = await Promise.all([
      ambitJson(folder, 'batch', 'lost.json', 'tight.json', 'other.json', '--out', 'orders.csv'),
      ambitJson(folder, 'rebalance'),
    ]);
    expect(result).toMatchObject({
      ...{ exit: 2, status: 'attention', written: 'orders.csv' },
      funds: [
        { file: 'mandate.json', name: 'Small fund', trades: alone.trades, cash: alone.cash },
        { name: 'Lost', status: 'bad-input', error: expect.stringContaining('nowhere.csv') },
        { name: 'Tight', status: 'infeasible', conflict: ['cap'] },
        { name: 'Other' },
      ],
    });
    expect(result.crosses.map(({ id, buy }) => `${buy[0].fund} buys ${id}`).sort()).toEqual([
      'Other buys B',
      'Other buys C',
      'Small fund buys A',
    ]);
    const lines = readFileSync(join(folder, 'orders.csv'), 'utf8').trim().split('\r\n').slice(1);
    expect(lines.map((line) => line.split(',')[0])).toEqual([
      ...Array(3).fill('Small fund'),
      ...Array(3).fill('Other'),
    ]);
  });

  it("writes a broker's file only with an account for each fund, and never over an input", async () => {
    const folder = folderWith({}, FILES);
    const fix = ['other.json', '--layout', 'fix', '--out'];
    const [without, named, over] = await Promise.all([
      ambit(folder, 'batch', ...fix, 'none.fix'),
      ambit(folder, 'batch', ...fix, 'all.fix', '--accounts', 'accounts.json'),
      ambit(folder, 'batch', 'other.json', '--out', 'holdings.csv'),
    ]);
    expect(without).toMatchObject({ exit: 2, stderr: expect.stringContaining('none for "Small fund" and "Other"') });
    expect(existsSync(join(folder, 'none.fix'))).toBe(false);
    expect(named).toMatchObject({ exit: 0, stdout: expect.stringContaining('3 securities in opposite directions') });
    const fields = readFileSync(join(folder, 'all.fix'), 'utf8').split('\x01');
    expect(fields.filter((field) => field.startsWith('1='))).toEqual(['1=U1', '1=U1', '1=U1', '1=U2', '1=U2', '1=U2']);
    expect(new Set(fields.filter((field) => field.startsWith('11='))).size).toBe(6);
    expect(over).toMatchObject({ exit: 2, stdout: expect.stringContaining('The orders are not written') });
    expect(readFileSync(join(folder, 'holdings.csv'), 'utf8')).toBe(SMALL_FUND['holdings.csv']);
  });

  it('checks each fund, and refuses one that is named twice', async () => {
    const folder = folderWith({}, FILES);
    const [checked, twice] = await Promise.all([
      ambitJson(folder, 'batch', 'tight.json', '--check'),
      ambitJson(folder, 'batch', './mandate.json'),
    ]);
    expect(checked).toMatchObject({
      exit: 1,
      funds: [{ status: 'compliant' }, { status: 'breach', rules: [{ id: 'cap', offenders: ['A'] }] }],
    });
    expect(twice).toMatchObject({ exit: 2, error: './mandate.json is named twice.' });
  });
});
