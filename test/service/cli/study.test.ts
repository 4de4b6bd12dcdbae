import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { checkedInputs } from '../../../core/studies/frame/inputs.ts';
import { STUDIES } from '../../../core/studies/registry.ts';
import { study } from '../../../service/cli/commands/study.ts';
import { ROOT } from '../../../service/launch/toolchain.js';
import { readWorkbook } from '../../core/trading/workbook.ts';
import { folderWith, runAmbit } from './run-ambit.ts';

const EXAMPLES = join(ROOT, 'examples/studies');
const studyFile = (content: object) => JSON.stringify({ format: 1, ...content });

describe('the studies', () => {
  it('each have an example file', () => {
    expect(readdirSync(EXAMPLES)).toEqual(expect.arrayContaining(STUDIES.map(({ kind }) => `${kind}.json`)));
  });

  it.each(STUDIES)(
    '$kind starts from sound inputs, and its file gives a whole result',
    async ({ kind, fields, example }) => {
      checkedInputs(fields, example);
      const out = join(folderWith(), 'out.xlsx');
      const report = await study(join(EXAMPLES, `${kind}.json`), { out });
      expect(report.json()).toMatchObject({ study: kind, status: 'done' });
      expect(report.text().join('\n')).not.toMatch(/undefined|NaN|\[object/);
      expect(Object.keys(await readWorkbook(readFileSync(out)))).toEqual(expect.arrayContaining(['Summary', 'Inputs']));
    },
  );
});

describe('ambit study', () => {
  it('prints one JSON document, and writes a workbook in which text stays text', async () => {
    const inputs = { liabilities: [{ year: 1, amount: 50 }], bonds: [{ name: '=1+1', price: 96, maturity: 1 }] };
    const folder = folderWith({}, { 'study.json': studyFile({ study: 'liabilities', inputs }) });
    const { exit, stdout } = await runAmbit(folder, 'study', 'study.json', '--json', '--out', 'a.xlsx');
    expect(exit).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      inputs: { method: 'match' },
      figures: { cost: expect.closeTo(48, 9) },
      tables: { bonds: [{ face: expect.closeTo(50, 9) }] },
    });
    const sheets = await readWorkbook(readFileSync(join(folder, 'a.xlsx')));
    expect(sheets.Bonds[1].slice(0, 2)).toEqual(['=1+1', expect.closeTo(50, 9)]);
    expect(sheets['Input bonds'][1].slice(0, 4)).toEqual(['=1+1', 96, 0, 1]);
  });

  it('ends with status 1 when the mandate cannot be met', async () => {
    const files = { 'study.json': studyFile({ study: 'random-portfolios', mandate: 'mandate.json' }) };
    const folder = folderWith({ rules: [{ kind: 'position', max: 0.1 }] }, files);
    expect((await study(join(folder, 'study.json'), {})).exitStatus).toBe(1);
  });

  it.each([
    [{ study: 'backtests' }, 'There is no study "backtests". The studies are backtest,'],
    [{ study: 'backtest', inputs: { window: 52 } }, 'name a mandate file'],
    [{ study: 'backtest', mandate: 'mandate.json', inputs: { window: 52 } }, 'a file of prices or returns'],
    [{ study: 'backtest', inputs: { window: 52, cots: 0 } }, 'unknown key "cots"'],
    [
      { study: 'backtest', inputs: { window: '52' } },
      'study.json: Estimate from the last ("window"): it must be a whole number.',
    ],
    [{ study: 'backtest', inputs: { window: 52, cost: 5 } }, 'it must be at most 10% (0.1 in a file)'],
    [
      { study: 'endowment', inputs: { spending: 0.04, assets: [{ name: 'A', returns: [0.1, -3] }] } },
      'row 1, Returns ("returns"), entry 2: it must be above -100%',
    ],
    [{ study: 'endowment', inputs: { spending: 0.04, assets: [] } }, '("assets"): it needs a value'],
  ])('names the fault in %j', async (content, message) => {
    const folder = folderWith({}, { 'study.json': studyFile(content) });
    await expect(study(join(folder, 'study.json'), {})).rejects.toThrow(message);
  });
});
