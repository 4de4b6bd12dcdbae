import { describe, expect, test } from 'vitest';
import { ROOT } from '../../../service/launch/toolchain.js';
import { ambit, ambitJson, folderWith, runAmbit } from './run-ambit.ts';

const near = (value) => expect.closeTo(value, 9);

describe('risk', () => {
  test("splits the holdings' tracking error", async () => {
    // The fund holds 20%, 50% and 25%, against 50%, 25% and 25%.
    const trackingError = Math.sqrt(0.0009 + 0.0025);
    const folder = folderWith();
    expect(await ambitJson(folder, 'risk')).toMatchObject({
      ...{ exit: 0, trackingError: near(trackingError), activeShare: near(0.3), by: 'sector' },
      groups: [
        { name: 'Energy', toTrackingError: near(0.0025 / trackingError) },
        { name: 'Utilities', toTrackingError: near(0.0009 / trackingError) },
      ],
    });
    expect((await ambit(folder, 'risk', '--top', '1')).stdout).toMatch(/\n2 more +45.00% +75.00%/);
  });

  test('takes a portfolio from a file, and names what is wrong with one', async () => {
    const folder = folderWith(
      {},
      {
        'good.json': '{ "weights": { "C": 1 } }',
        'unknown.json': '{ "weights": { "Z": 1 } }',
        'whole.json': '{ "weights": { "A": 50 } }',
      },
    );
    const run = (name) => ambitJson(folder, 'risk', '--portfolio', name);
    expect(await run('good.json')).toMatchObject({ exit: 0, risk: near(0.2) });
    expect(await run('unknown.json')).toMatchObject({ exit: 2, error: expect.stringContaining('"Z"') });
    expect(await run('whole.json')).toMatchObject({ exit: 2, error: expect.stringContaining('write 0.05 for 5%') });
  });
});

test('a view becomes alphas, and then a tilt at the tracking-error budget', async () => {
  const model = { benchmarkReturn: 0.06, views: [{ security: 'C', forecast: 0.02, absolute: true, confidence: 0.5 }] };
  const folder = folderWith({ model, objective: { kind: 'max-return', risk: 'active', maxRisk: 0.01 } });
  expect(await ambitJson(folder, 'views')).toMatchObject({
    securities: [
      { base: near(0.04), alpha: 0 },
      { base: near(0.08), alpha: 0 },
      { base: near(0.08), alpha: near(0.01) },
    ],
  });
  // A and B pay for the bet on C in the ratio 4 to 1, for a variance of 0.048 a unit.
  const { weights, informationRatio } = await ambitJson(folder, 'optimize');
  expect([weights.C, informationRatio]).toEqual([near(0.25 + 0.01 / Math.sqrt(0.048)), near(0.01 / Math.sqrt(0.048))]);
});

test('ratings give weights at a target, and exit 1 when they break a rule', async () => {
  const ratings = { buy: ['B'], sell: ['C'], trackingError: 0.1 * Math.sqrt(0.08) };
  const folder = folderWith({ model: { ratings }, rules: [{ kind: 'position', ids: ['B'], max: 0.4 }] });
  expect(await ambitJson(folder, 'ratings')).toMatchObject({
    exit: 0,
    onTarget: true,
    weights: { A: 0.5, B: near(0.35), C: near(0.15) },
  });
  expect(await ambitJson(folder, 'ratings', '--tracking-error', '0.9')).toMatchObject({ exit: 1, onTarget: false });
});

test('budget shares tracking error, or says that the target is out of reach', async () => {
  const sleeves = [
    { name: 'Equity', weight: 0.5, informationRatio: 0.4, max: 0.05 },
    { name: 'Bonds', weight: 0.5, informationRatio: 0.3, max: 0.05 },
  ];
  const run = (target) =>
    ambitJson(folderWith({}, { 'mandate.json': JSON.stringify({ format: 1, target, sleeves }) }), 'budget');
  expect(await run(0.01)).toMatchObject({
    exit: 0,
    trackingError: near(0.02),
    sleeves: [{ trackingError: near(0.032) }, { trackingError: near(0.024) }],
  });
  expect(await run(0.02)).toMatchObject({ exit: 1, status: 'infeasible', ceiling: near(0.0175) });
  expect(await run(2)).toMatchObject({ exit: 2, status: 'bad-input' });
});

test.each([
  ['budget', 'examples/budget.json', 'at cap'],
  ['views', 'examples/sample-fund/views.json', 'Energy trails the benchmark by 3%'],
  ['ratings', 'examples/sample-fund/views.json', 'the list at a tracking error of 1.000%'],
])('%s runs on its example', async (command, path, words) => {
  expect((await runAmbit(ROOT, command, path)).stdout).toContain(words);
});
