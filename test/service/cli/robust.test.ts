import { expect, test } from 'vitest';
import { ambit, ambitJson, folderWith } from './run-ambit.ts';

test('the bare compromise falls equally short in return and in risk, and ends in trades', async () => {
  const folder = folderWith({ objective: { kind: 'compromise' } });
  const [best, list] = await Promise.all([ambitJson(folder, 'optimize'), ambitJson(folder, 'rebalance')]);
  const least = Math.sqrt(1 / 150);
  expect(best).toMatchObject({ exit: 0, status: 'optimal' });
  expect((0.12 - best.return) / 0.06).toBeCloseTo((Math.sqrt(best.variance) - least) / (0.2 - least), 9);
  expect(list.trades.length).toBeGreaterThan(0);
  expect(list.weights.C).toBeCloseTo(best.weights.C, 1);
});

test('the worst case is labelled, beside the actual risk', async () => {
  const intervals = { source: 'typed', returnRadius: 0.01, varianceRadius: 0.5, worstCase: 'returns-and-risk' };
  const folder = folderWith({ model: { intervals }, objective: { kind: 'max-return' } });
  const [best, { stdout }] = await Promise.all([ambitJson(folder, 'optimize'), ambit(folder, 'optimize')]);
  expect(best).toMatchObject({
    varianceOf: 'worst-case',
    return: expect.closeTo(0.11, 9),
    variance: expect.closeTo(0.06, 9),
    actualVariance: expect.closeTo(0.04, 9),
  });
  expect(stdout).toMatch(/Worst-case risk +24\.49\d*%\nActual risk +20\.0+%/);
});
