import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { InputError, NoAnswerError } from '../errors.ts';
import { Random } from '../random.ts';
import { dot, indices, largestMagnitude, sum } from '../vectors.ts';
import { counted, percent } from '../words.ts';
import { defineStudy, type StudyContext } from './frame/definition.ts';
import { tableOf } from './frame/result.ts';
import { ASSET_NAME, ASSET_RETURNS, byPeriod, SEED } from './support/common-fields.ts';
import { mean, spaced } from './support/statistics.ts';

/** Mean returns over cash, and each period's returns about their means. */
interface Sample {
  excess: number[];
  deviations: number[][];
}

/** All three scale with the weights: `skew` and `tail` are the roots of the third and fourth central moments. */
export interface Place {
  weights: number[];
  excess: number;
  skew: number;
  tail: number;
}

const [POINTS, RANDOM_STARTS, MOST_STEPS, SETTLED] = [13, 8, 400, 1e-9];

export function sampleOf(periods: number[][], riskFree: number): Sample {
  const means = periods[0].map((_, i) => mean(periods.map((period) => period[i])));
  return {
    excess: means.map((value) => value - riskFree),
    deviations: periods.map((period) => period.map((value, i) => value - means[i])),
  };
}

export function placeOf({ excess, deviations }: Sample, weights: number[]): Place {
  const moves = deviations.map((period) => dot(period, weights));
  const moment = (power: number): number => mean(moves.map((move) => move ** power));
  return { weights, excess: dot(excess, weights), skew: Math.cbrt(moment(3)), tail: moment(4) ** 0.25 };
}

/** With s = mean(p^2 D) and K = mean(p^2 D D'): s, and K solved against the excess returns and against s. */
function linearised(
  { excess, deviations }: Sample,
  weights: number[],
): Record<'s' | 'forReturn' | 'forSkew', number[]> {
  const moves = deviations.map((period) => dot(period, weights));
  const scaled = new Matrix(deviations).mulColumnVector(moves);
  const s = scaled.transpose().mmul(Matrix.columnVector(moves)).div(moves.length).to1DArray();
  const kurtosis = scaled.transpose().mmul(scaled).div(moves.length);
  // A trace of ridge, for weights at which too many periods have no move at all.
  const ridged = kurtosis.add(Matrix.eye(s.length, s.length, 1e-14 * kurtosis.trace()));
  const factor = new CholeskyDecomposition(ridged);
  if (!factor.isPositiveDefinite()) return { s, forReturn: s.map(() => NaN), forSkew: s.map(() => NaN) };
  const solved = factor.solve(new Matrix([excess, s]).transpose());
  return { s, forReturn: solved.getColumn(0), forSkew: solved.getColumn(1) };
}

/** The fixed point of `aim`. A third of the way is Newton's step for a quartic, and a tenth is tried if that fails. */
function settle(start: number[], aim: (weights: number[]) => number[]): number[] | undefined {
  for (const damping of [1 / 3, 1 / 10]) {
    for (let step = 0, weights = start; step < MOST_STEPS; step++) {
      const moves = aim(weights).map((value, i) => value - weights[i]);
      if (!Number.isFinite(sum(moves))) break;
      if (largestMagnitude(moves) <= SETTLED * largestMagnitude(weights)) return weights;
      weights = weights.map((value, i) => value + damping * moves[i]);
    }
  }
  return undefined;
}

/** The least fourth moment with an excess return of one. The problem is convex. */
function leastKurtosis(sample: Sample): Place {
  const withUnitReturn = (weights: number[]): number[] => times(1 / dot(weights, sample.excess), weights);
  const weights = settle(withUnitReturn(sample.excess), (at) => withUnitReturn(linearised(sample, at).forReturn));
  if (!weights) throw new NoAnswerError('The weights did not settle. Give more periods, or fewer assets.');
  return placeOf(sample, weights);
}

/** A local best of skew for tail, whatever the return. */
function mostSkewed(sample: Sample, start: number[]): Place | undefined {
  const withUnitSkew = (weights: number[]): number[] => times(1 / placeOf(sample, weights).skew, weights);
  const weights = settle(withUnitSkew(start), (at) => {
    const { s, forSkew } = linearised(sample, at);
    return times(1 / dot(s, forSkew), forSkew);
  });
  return weights && placeOf(sample, weights);
}

/** A local least of the fourth moment, with return and skew in the proportion of this angle's cosine and sine. */
function leastAt(sample: Sample, angle: number, near: Place): Place | undefined {
  const [R, S] = [Math.cos(angle), Math.sin(angle) ** 3];
  const weights = settle(times(1 / Math.hypot(near.excess, near.skew), near.weights), (at) => {
    const { s, forReturn, forSkew } = linearised(sample, at);
    const [A, B, C] = [dot(sample.excess, forReturn), dot(s, forReturn), dot(s, forSkew)];
    return forReturn.map((value, i) => ((C * R - B * S) * value + (A * S - B * R) * forSkew[i]) / (A * C - B * B));
  });
  return weights && placeOf(sample, weights);
}

/** From the best return to the best skew, all with the same tail. Each angle is approached from both ends. */
async function frontierOf(
  sample: Sample,
  first: Place,
  seed: number,
  { advance }: StudyContext,
): Promise<{ places: Place[]; missed: number }> {
  const [random, size] = [new Random(seed), sample.excess.length];
  const starts = [
    first.weights,
    ...indices(size).map((i) => indices(size).map((j) => Number(i === j))),
    ...indices(RANDOM_STARTS).map(() => indices(size).map(() => random.normal())),
  ];
  const peaks: Place[] = [];
  for (const [k, start] of starts.entries()) {
    await advance((0.5 * k) / starts.length, 'Looking for the most skew');
    peaks.push(...[mostSkewed(sample, start) ?? []].flat());
  }
  const last = [first, ...peaks].reduce((a, b) => (b.skew / b.tail > a.skew / a.tail ? b : a));
  const angleOf = ({ excess, skew }: Place): number => Math.atan2(skew, excess);
  // The frontier may break off at a nearer, lower peak, so each stretch between peaks gets points of its own.
  const end = Math.min(angleOf(last), Math.PI / 2);
  const stops = [angleOf(first)];
  for (const angle of [...peaks.map(angleOf), end].filter((each) => each <= end).sort((a, b) => a - b))
    if (angle > stops.at(-1)! + 1e-4) stops.push(angle);
  const angles = stops.slice(1).flatMap((stop, k) => spaced(stops[k], stop, POINTS).slice(1));
  const best = new Map<number, Place>();
  for (const [pass, [start, order]] of (
    [
      [first, angles],
      [last, angles.toReversed()],
    ] as const
  ).entries()) {
    let near = start;
    for (const [k, angle] of order.entries()) {
      await advance(0.5 + (pass + k / angles.length) / 4, 'Tracing the frontier');
      const place = leastAt(sample, angle, near);
      if (place && place.tail < (best.get(angle)?.tail ?? Infinity)) best.set(angle, place);
      near = place ?? near;
    }
  }
  const found = [first, ...best.values(), ...peaks].map(({ weights, tail }) =>
    placeOf(sample, times(first.tail / tail, weights)),
  );
  const places: Place[] = [];
  for (const place of found.filter(({ excess }) => excess > -1e-6 * first.excess).sort((a, b) => b.excess - a.excess))
    if (place.skew > (places.at(-1)?.skew ?? -Infinity) + 1e-6 * first.tail) places.push(place);
  return { places, missed: angles.length - best.size };
}

function times(factor: number, weights: number[]): number[] {
  return weights.map((weight) => factor * weight);
}

function requireIndependent({ deviations, excess }: Sample): void {
  const history = new Matrix(deviations);
  const products = history.transpose().mmul(history);
  const factor = new CholeskyDecomposition(products);
  const own = factor.lowerTriangularMatrix.diag().map((value, i) => value ** 2 / products.get(i, i));
  if (!factor.isPositiveDefinite() || !own.every((share) => share > 1e-10))
    throw new InputError(
      'Some mix of these assets has no risk in the sample. Give more periods than assets, and no asset that is constant or a copy.',
    );
  if (largestMagnitude(excess) < 1e-12)
    throw new InputError('Every asset returns the risk-free rate on average, so no excess return can be had.');
}

const COLUMNS = {
  excess: { title: 'Return over cash', unit: 'percent' },
  skew: { title: 'Skew (cube root)', unit: 'percent' },
  tail: { title: 'Tail (fourth root)', unit: 'percent' },
  risk: { title: 'Volatility', unit: 'percent' },
  cash: { title: 'In cash', unit: 'percent', places: 1 },
} as const;

export const higherMoments = defineStudy({
  kind: 'higher-moments',
  title: 'Skewness and kurtosis',
  group: 'Specialist',
  question: 'For a given weight of extreme moves, how much return must be given up for more upside skew?',
  fields: {
    riskFree: { label: 'Risk-free rate', input: 'percent', unit: 'a period', min: -0.5, max: 1, default: 0 },
    excessReturn: { label: 'Return over it', input: 'percent', unit: 'a period', above: 0, max: 1 },
    assets: {
      label: 'Assets and their returns',
      input: 'table',
      noun: 'asset',
      hint: 'Give each asset a return for the same, equally likely periods.',
      columns: { name: ASSET_NAME, returns: ASSET_RETURNS },
    },
    seed: SEED,
  },
  example: {
    riskFree: 0.01,
    excessReturn: 0.03,
    assets: [
      { name: 'Synthetic A', returns: [0.12, -0.09, 0.2, 0.06, -0.15, 0.18, 0.09, -0.03, 0.25, 0.04] },
      { name: 'Synthetic B', returns: [0.04, 0.05, -0.01, 0.03, 0.06, 0.02, -0.04, 0.01, 0.07, -0.02] },
      { name: 'Synthetic C', returns: [0.07, -0.02, 0.09, -0.08, 0.04, 0.12, 0.03, -0.06, 0.05, 0.1] },
    ],
  },
  async compute({ riskFree, excessReturn, assets, seed }, context) {
    const sample = sampleOf(byPeriod(assets), riskFree);
    requireIndependent(sample);
    const first = placeOf(sample, times(excessReturn, leastKurtosis(sample).weights));
    const { places, missed } = await frontierOf(sample, first, seed, context);
    const rows = places.map(({ weights, ...place }) => ({
      ...place,
      risk: Math.sqrt(mean(sample.deviations.map((period) => dot(period, weights) ** 2))),
      cash: 1 - sum(weights),
      ...Object.fromEntries(weights.map((weight, i) => [`weight${i + 1}`, weight])),
    }));
    const weightColumns = assets.map(({ name }, i) => [`weight${i + 1}`, { ...COLUMNS.cash, title: `${name} weight` }]);
    const last = places.at(-1)!;
    return {
      summary:
        `The least tail for ${percent(excessReturn)} over cash is ${percent(first.tail, 2)}, with a skew of ${percent(first.skew, 2)}. ` +
        (places.length > 1
          ? `With the same tail, a skew of ${percent(last.skew, 2)} leaves a return of ${percent(last.excess, 2)}.`
          : 'No portfolio was found with the same tail and more skew.'),
      warnings:
        missed > 0 && assets.length > 1
          ? [`The search did not settle at ${counted(missed, 'point')} of the frontier, which are left out.`]
          : [],
      figures: {
        excess: { ...COLUMNS.excess, value: first.excess },
        skew: { ...COLUMNS.skew, value: first.skew },
        tail: { ...COLUMNS.tail, value: first.tail },
      },
      charts: [
        {
          title: `Return against skew, at a tail of ${percent(first.tail, 2)}`,
          x: COLUMNS.skew,
          y: COLUMNS.excess,
          series: [
            {
              name: 'Portfolios',
              style: 'points',
              points: places.map(({ skew, excess }) => [skew, Math.max(0, excess)]),
            },
          ],
        },
      ],
      tables: { frontier: tableOf('Frontier', { ...COLUMNS, ...Object.fromEntries(weightColumns) }, rows) },
      notes: [
        'Cash takes up the budget, so weights are unlimited and may be short. No mandate applies. Scaling the weights scales return, skew and tail alike.',
        'Skew and tail are the roots of the third and fourth central moments of the periods given, in the units of a return.',
        'The first portfolio is the proved best. The others are the best of several local searches, and are not proved. None returns less than cash.',
      ],
    };
  },
});
