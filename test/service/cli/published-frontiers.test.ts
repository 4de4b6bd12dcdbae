import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from '../../../service/launch/toolchain.js';
import { ambitJson, folderWith } from './run-ambit.ts';

const LIBRARY = join(ROOT, '../shared/data/or-library');

/** The published returns have ten decimals, so the highest may be rounded to just above what can be had. */
const RETURN_ROUNDING = 1e-10;

const numbersIn = (file) =>
  readFileSync(join(LIBRARY, file), 'utf8')
    .trim()
    .split(/[\s,]+/)
    .map(Number);

/** Return and variance from weights alone, by a reader that shares no code with the product's. */
function marketIn(file) {
  const [count, ...numbers] = numbersIn(file);
  const ids = Array.from({ length: count }, (_, i) => `S${i + 1}`);
  const covariance = ids.map(() => []);
  for (let at = 2 * count; at < numbers.length; at += 3) {
    const [i, j] = [numbers[at] - 1, numbers[at + 1] - 1];
    covariance[i][j] = covariance[j][i] = numbers[at + 2] * numbers[2 * i + 1] * numbers[2 * j + 1];
  }
  const total = (weights, term) => weights.reduce((sum, weight, i) => (weight ? sum + weight * term(i) : sum), 0);
  return {
    vectorOf: ({ weights }) => ids.map((id) => weights[id] ?? 0),
    returnOf: (weights) => total(weights, (i) => numbers[2 * i]),
    varianceOf: (weights) => total(weights, (i) => total(weights, (j) => covariance[i][j])),
  };
}

it.runIf(existsSync(LIBRARY)).each([1, 2, 3, 4, 5])('matches the 2,000 published points of port%i', async (n) => {
  const { vectorOf, returnOf, varianceOf } = marketIn(`port${n}.txt`);
  const folder = folderWith({ data: { orLibrary: join(LIBRARY, `port${n}.txt`) } });
  const { exit, status, segments } = await ambitJson(folder, 'frontier');
  expect([exit, status]).toEqual([0, 'optimal']);

  const lines = segments.map(({ from, to }) => [vectorOf(from), vectorOf(to)]);
  for (const weights of lines.flat()) {
    expect(Math.min(...weights)).toBeGreaterThanOrEqual(0);
    expect(weights.reduce((a, b) => a + b)).toBeCloseTo(1, 9);
  }

  const published = numbersIn(`frontier${n}.csv`);
  expect(published).toHaveLength(2 * 2000);
  for (let at = 0; at < published.length; at += 2) {
    const [target, variance] = published.slice(at, at + 2);
    const [from, to] = lines.find(([, top]) => returnOf(top) >= target - RETURN_ROUNDING);
    const share = Math.min(1, Math.max(0, (target - returnOf(from)) / (returnOf(to) - returnOf(from))));
    const weights = from.map((weight, i) => weight + share * (to[i] - weight));
    expect(Math.abs(varianceOf(weights) / variance - 1), `at a return of ${target}`).toBeLessThan(1e-5);
  }
});
