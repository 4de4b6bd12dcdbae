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

/** What a mandate allows. The budget is one of the rows. */
export interface Constraints {
  lower: Float64Array;
  upper: Float64Array;
  rows: Row[];
  discrete: DiscreteConstraint[];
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
