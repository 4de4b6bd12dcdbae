import type { RiskModel } from '../risk/risk-model.ts';

/**
 * `slope * x` in one security's weight x; or the hinge `slope * max(0, x - from)`; or `slope * max(0, below - x)`.
 * Sums of terms express any piecewise-linear function: costs, turnover, gross exposure.
 */
export interface Term {
  security: number;
  slope: number;
  from?: number;
  below?: number;
  /** Added whatever the weight. Only costs have one. */
  constant?: number;
}

/** min <= the sum of the terms <= max. With hinges, it must be convex to have a max, and concave to have a min. */
export interface Row {
  terms: Term[];
  min: number;
  max: number;
  /**
   * What in it is an amount of money, given over net asset value before trading. Costs shrink the fund, and leave these
   * as they are. It matters only in whole lots.
   */
  inMoney?: 'limits' | 'bends';
}

/**
 * The rules that split the feasible set into convex parts. Numbers in `members` are securities.
 * With `held`, a rule is about the trades from those weights, and otherwise about the holdings.
 */
export type DiscreteConstraint =
  | { kind: 'count'; members: number[]; min: number; max: number; held?: Float64Array }
  | { kind: 'minimum'; members: number[]; weight: number; held?: Float64Array }
  | Fees
  | Tax
  | { kind: 'requires'; security: number; needs: number }
  | ThresholdLimits
  | SpreadLimits;

/** The groups strictly above the threshold, counted whole, stay within the total. Other constraints keep each within the cap. */
export interface ThresholdLimits {
  kind: 'threshold';
  groups: number[][];
  threshold: number;
  cap: number;
  total: number;
  /** The most groups that may be above the threshold. */
  places?: number;
  /** For each group, a second way to come to count. */
  gates?: (Gate | undefined)[];
}

/** A group counts once the sum of these terms passes `max`, an amount of money as in `Row`. The largest slope is 1. */
export interface Gate {
  terms: Term[];
  max: number;
}

/** Once the members together pass the threshold, at least `names` of them are held long, and each of `capped` is within `cap`. */
export interface SpreadLimits {
  kind: 'spread';
  members: number[];
  threshold: number;
  names: number;
  capped: number[];
  cap: number;
}

/** A fee for each security traded. `charge` comes off the return; `fee` and `cap.terms` together stay within `cap.max`. */
export interface Fees {
  kind: 'fees';
  held: Float64Array;
  charge: number;
  cap?: { fee: number; terms: Term[]; max: number };
  /** The securities that pay. Missing means all. */
  members?: number[];
}

/** What tax takes from the return beyond the problem's convex costs. It is never negative, and rules no portfolio out. */
export interface Tax {
  kind: 'tax';
  harvests: Harvest[];
  /** Where losses can save no more than is owed, the charge is max(0, `owed` + these terms + the harvests). */
  bill?: { terms: Term[]; owed: number };
}

/** A security whose credit for a loss is not convex at today's weight. Each side has its own convex charge. */
export interface Harvest {
  security: number;
  held: number;
  ifSold: Term[];
  ifBought: Term[];
}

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
  /** A portfolio that limits on trading keep the whole frontier near, and so a good place to start. */
  near?: Float64Array;
  /** The share of variance that a proof may miss, where that is more than rounding error. */
  tolerance?: number;
}

export function termsValue(terms: readonly Term[], weights: ArrayLike<number>): number {
  let total = 0;
  for (const term of terms) total += termValue(term, weights[term.security]);
  return total;
}

export function termValue({ slope, from, below, constant = 0 }: Term, weight: number): number {
  if (below !== undefined) return constant + slope * Math.max(0, below - weight);
  return constant + slope * (from === undefined ? weight : Math.max(0, weight - from));
}

export function scaledTerm(term: Term, factor: number): Term {
  return { ...term, slope: factor * term.slope, ...(term.constant && { constant: factor * term.constant }) };
}
