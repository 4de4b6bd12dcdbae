import { describe, expect, it } from 'vitest';
import { ambit, ambitJson, folderWith, SMALL_FUND } from './run-ambit.ts';

const near = (value) => expect.closeTo(value, 9);
const nearAll = (weights) => Object.fromEntries(Object.entries(weights).map(([id, weight]) => [id, near(weight)]));
const ONE_NAME = { kind: 'holdings-count', max: 1 };

describe('ambit frontier', () => {
  it('runs from the least risk to the best security, with zero weights left out', async () => {
    const { segments, ...rest } = await ambitJson(folderWith(), 'frontier');
    expect(rest).toMatchObject({ exit: 0, status: 'optimal', gap: 0, seconds: expect.any(Number), risk: 'total' });
    expect(segments[0].from).toEqual({
      return: near(0.06),
      variance: near(1 / 150),
      weights: nearAll({ A: 2 / 3, B: 1 / 6, C: 1 / 6 }),
    });
    expect(segments.at(-1).to).toEqual({ return: near(0.12), variance: near(0.04), weights: nearAll({ C: 1 }) });
  });

  it.each(['quick', 'points', 'evolve'])('searches by the %s method, within the rules', async (method) => {
    const flags = ['--method', method, '--threads', '2', '--seed', '7', '--time-limit', '1'];
    const { segments, ...rest } = await ambitJson(folderWith({ rules: [ONE_NAME] }), 'frontier', ...flags);
    expect(rest).toMatchObject({ exit: 0, method });
    expect(segments.at(-1).to.weights).toEqual(nearAll({ C: 1 }));
    for (const { from } of segments) expect(Object.keys(from.weights)).toHaveLength(1);
  });

  it('gives isolated portfolios equal ends', async () => {
    const { segments } = await ambitJson(folderWith({ rules: [ONE_NAME] }), 'frontier');
    // B alone has the risk of C alone and less return.
    expect(segments.map(({ from, to }) => [from.weights, to.weights])).toEqual([
      [nearAll({ A: 1 }), nearAll({ A: 1 })],
      [nearAll({ C: 1 }), nearAll({ C: 1 })],
    ]);
  });

  it('proves a range that is asked for', async () => {
    const folder = folderWith({ rules: [{ kind: 'holdings-count', max: 2 }] });
    const { range, segments } = await ambitJson(folder, 'frontier', '--from', '0.07', '--to', '0.09');
    expect(range).toEqual({ from: 0.07, to: 0.09, status: 'optimal', gap: 0 });
    const { from, to } = segments.find((segment) => segment.to.return >= 0.08);
    const share = (0.08 - from.return) / (to.return - from.return);
    for (const id of ['A', 'C']) expect((1 - share) * from.weights[id] + share * to.weights[id]).toBeCloseTo(0.5, 9);
  });

  it('prints a table that shows the jumps and the names that change', async () => {
    const { stdout } = await ambit(folderWith({ rules: [ONE_NAME] }), 'frontier');
    expect(stdout).toContain('Small fund: 2 segments, proved optimal');
    expect(stdout).toMatch(/12\.000% +12\.000% +20\.000% +20\.000% +1 +jump \+C -A\n/);
  });
});

describe('ambit optimize', () => {
  it('meets the objective under the rules', async () => {
    const rules = [{ kind: 'exposure', by: 'sector', value: 'Energy', min: 0.5 }];
    const { weights, ...rest } = await ambitJson(folderWith({ rules }), 'optimize');
    expect(rest).toMatchObject({ exit: 0, status: 'optimal', gap: 0, return: near(0.07), variance: near(0.0075) });
    expect(weights).toEqual(nearAll({ A: 0.5, B: 0.25, C: 0.25 }));
  });

  it("reports the variance that the objective's risk names", async () => {
    const result = await ambitJson(folderWith({ objective: { kind: 'max-return', risk: 'active' } }), 'optimize');
    expect(result).toMatchObject({ risk: 'active', variance: near(0.25 * 0.01 + 0.0625 * 0.04 + 0.5625 * 0.04) });
  });

  it("reads a factor model's three files", async () => {
    const factorModel = { exposures: 'x.csv', covariance: 'f.csv', specific: 's.csv' };
    const files = {
      'x.csv': 'id,market\nA,1\nB,1\nC,1',
      'f.csv': 'id,market\nmarket,0.02',
      's.csv': 'id,variance\nA,0.01\nB,0.04\nC,0.04',
    };
    const result = await ambitJson(
      folderWith({ data: { securities: 'securities.csv', factorModel } }, files),
      'optimize',
    );
    expect(result.variance).toBeCloseTo(0.02 + 1 / 150, 9);
  });

  it('prints the holdings, and a name cannot drive the terminal', async () => {
    const files = { 'securities.csv': SMALL_FUND['securities.csv'].replace('Alder', 'Al\x1b[2Jder') };
    const { stdout } = await ambit(folderWith({}, files), 'optimize');
    expect(stdout).toMatch(/\nA +Al.*der +Utilities +66\.67% +50\.00%\n/);
    expect(stdout).not.toContain('\x1b');
  });
});

describe('ambit check', () => {
  const data = { securities: 'securities.csv', holdings: 'holdings.csv' };
  const cap = (max) => ({ id: 'cap', kind: 'position', max });

  it('passes holdings at their limit, with no risk model', async () => {
    expect(await ambitJson(folderWith({ data, rules: [cap(0.5)] }), 'check')).toMatchObject({
      exit: 0,
      status: 'compliant',
      rules: [{ id: 'cap', kind: 'position', status: 'compliant', value: 0.5, limit: 0.5, offenders: [] }],
    });
  });

  it('names every offender in a breach', async () => {
    const folder = folderWith({ data, rules: [cap(0.24)] });
    const breach = { exit: 1, status: 'breach', rules: [{ status: 'breach', value: 0.5, offenders: ['B', 'C'] }] };
    expect(await ambitJson(folder, 'check')).toMatchObject(breach);
    expect((await ambit(folder, 'check')).stdout).toMatch(
      /cap +BREACH +50\.00% +24\.00% +-26\.00%[^]*Broken by B and C/,
    );
  });

  it('does not pass holdings that cannot be valued', async () => {
    const files = { 'securities.csv': SMALL_FUND['securities.csv'].replace(',50,', ',,') };
    expect(await ambitJson(folderWith({ data, rules: [cap(0.9)] }, files), 'check')).toMatchObject({
      exit: 1,
      status: 'unknown',
      rules: [{ id: 'cap', status: 'unknown', value: null, reason: expect.stringMatching(/price.*B|B.*price/) }],
    });
  });

  it('does not pass a rule whose data is missing', async () => {
    const result = await ambitJson(folderWith({ data, rules: [{ ...cap(0.9), relative: true }] }), 'check');
    expect(result).toMatchObject({
      exit: 1,
      status: 'unknown',
      rules: [{ reason: expect.stringContaining('no benchmark') }],
    });
  });
});

describe('ambit names', () => {
  it('gives the least variance for each count', async () => {
    const { counts, ...rest } = await ambitJson(folderWith(), 'names', '--counts', '3,1,2');
    expect(rest).toMatchObject({ exit: 0, status: 'optimal' });
    expect(counts).toMatchObject([100, 125, 150].map((sum, i) => ({ names: i + 1, variance: near(1 / sum) })));
  });

  it('marks a count that the rules cannot meet', async () => {
    const { stdout } = await ambit(folderWith({ rules: [{ kind: 'position', max: 0.5 }] }), 'names', '--counts', '1,2');
    expect(stdout).toMatch(/1 +infeasible\n +2 +11\.180% +proved optimal/);
  });

  it('is infeasible where no count reaches the return', async () => {
    const result = await ambitJson(folderWith(), 'names', '--min-return', '0.5');
    expect(result).toMatchObject({ exit: 1, status: 'infeasible', message: expect.stringContaining('50') });
  });
});
