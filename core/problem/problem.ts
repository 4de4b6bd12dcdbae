import type { RiskModel } from '../risk/risk-model.ts';

/**
 * `slope * x`, or with `from` the hinge `slope * max(0, x - from)`, in one security's weight x.
 * Sums of terms express any piecewise-linear function: costs, turnover, gross exposure.
 */
export interface Term {
  security: number;
  slope: number;
  from?: number;
}

/** min <= the sum of the terms <= max. With hinges, it must be convex to have a max, and concave to have a min. */
export interface Row {
  terms: Term[];
  min: number;
  max: number;
}

/** The rules that split the feasible set into convex parts. Numbers in `members` are securities. */
export type DiscreteConstraint =
  | { kind: 'count'; members: number[]; min: number; max: number }
  | { kind: 'minimum'; members: number[]; weight: number }
  | { kind: 'requires'; security: number; needs: number }
  | { kind: 'threshold'; groups: number[][]; threshold: number; cap: number; total: number };

/** (x - centre)'M(x - centre) <= max, where M is the covariance for `risk` and the identity for `weights`. */
export interface Cap {
  measure: 'risk' | 'weights';
  centre: Float64Array;
  max: number;
}

/** Limits on trading. Every amount is over net asset value before trading, and a sale is negative. */
export interface TradeLimits {
  /** Today's weights. */
  held: Float64Array;
  /** For each security's trade. */
  lower: Float64Array;
  upper: Float64Array;
  /** The most one-way turnover, cost (fees included) and securities traded, and the least size of any trade. */
  turnover: number;
  cost: number;
  count: number;
  least: number;
}

/** What a mandate allows. The budget is one of the rows. */
export interface Constraints {
  lower: Float64Array;
  upper: Float64Array;
  rows: Row[];
  discrete: DiscreteConstraint[];
  /** At most one for each measure. */
  caps: Cap[];
  trades?: TradeLimits;
}

/** The one form that every mandate takes for the solvers. It is plain data. */
export interface Problem extends Constraints {
  risk: RiskModel;
  /** Present when risk is measured against it. */
  benchmark?: Float64Array;
  expectedReturns: Float64Array;
  /** Convex charges, taken from the expected return. */
  costs: Term[];
}

export function termsValue(terms: readonly Term[], weights: ArrayLike<number>): number {
  let total = 0;
  for (const { security, slope, from } of terms) {
    total += slope * (from === undefined ? weights[security] : Math.max(0, weights[security] - from));
  }
  return total;
}
