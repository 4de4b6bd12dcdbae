import { expect, it } from 'vitest';
import { deltaArea } from './delta-area.ts';

const curve = ([e0, v0], [e1, v1] = [e0, v0], bow = 0) => ({
  from: { expectedReturn: e0, variance: v0 },
  to: { expectedReturn: e1, variance: v1 },
  bow,
});

/** V = E^2 from 0 to 3, which leaves an area of 18 under its highest variance. */
const ideal = [curve([0, 0], [3, 9], 9)];

it.each([
  ['the ideal frontier itself', ideal, 0],
  ['nothing', [], 18],
  ['one portfolio, which stands for all lower returns', [curve([2, 4])], 18 - 2 * 5],
  ['a line that leaves the box', [curve([0, 3], [3, 12])], 18 - 6],
])('measures the delta-area of %s', (_, segments, area) => {
  expect(deltaArea({ segments, ideal })).toBeCloseTo(area, 12);
});
