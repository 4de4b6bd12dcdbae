import type { Compliance } from '../mandate/check.ts';

export interface Trade {
  id: string;
  name: string;
  side: 'buy' | 'sell';
  /** Shares, always positive. */
  quantity: number;
  /** In the security's currency. */
  price: number;
  currency: string;
  /** In the fund's currency, always positive. */
  value: number;
  cost: number;
  weightBefore: number;
  weightAfter: number;
}

/** Whole-lot trades whose final quantities obey every rule, over net asset value after costs. */
export interface TradeList {
  trades: Trade[];
  navBefore: number;
  /** After costs. */
  nav: number;
  cashBefore: number;
  cash: number;
  /** One-way: (purchases + sales) / 2 / navBefore. */
  turnover: number;
  cost: number;
  /** The final weights, in the universe's order. */
  weights: Float64Array;
  /** Half the sum of the absolute differences from the target's weights. */
  distanceFromTarget: number;
  complianceBefore: Compliance;
  compliance: Compliance;
}
