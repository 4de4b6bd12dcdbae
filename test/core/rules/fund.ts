import { checkRules } from '../../../core/mandate/check.ts';
import type { Rule } from '../../../core/rules/registry.ts';
import type { Universe } from '../../../core/universe/types.ts';
import { problemOf, uncorrelated } from '../../support/problems.ts';

const { risk, expectedReturns } = problemOf(uncorrelated(0.04, 0.04, 0.04, 0.04), [0.1, 0.08, 0.06, 0.04]);
const terms = { price: 10, dailyVolume: 100, buyCost: 0.01, sellCost: 0.02 };

/** Worth 1,000, a quarter in each of four uncorrelated securities. A and B have one issuer; returns fall from A to D. */
export const FUND: Universe = {
  securities: [
    { id: 'A', sector: 'Banks', issuer: 'Acme', attributes: { rating: 'High' }, ...terms },
    { id: 'B', sector: 'Banks', issuer: 'Acme', attributes: { rating: 'Low' }, ...terms },
    { id: 'C', sector: 'Energy', attributes: { rating: 'High' }, ...terms },
    { id: 'D', sector: 'Energy', attributes: { rating: 'Low' }, ...terms },
  ],
  benchmark: Float64Array.of(0.4, 0.2, 0.2, 0.2),
  holdings: { quantities: Float64Array.of(25, 25, 25, 25), cash: 0 },
  model: {
    risk,
    expectedReturns,
    factors: { names: ['Size'], exposures: Float64Array.of(2, 0, 0, -1), covariance: Float64Array.of(0) },
    period: 'supplied',
    notes: [],
  },
};

export const check = (rule: Rule, weights: number[], fund = FUND) =>
  checkRules([rule], fund, Float64Array.from(weights)).rules[0];
