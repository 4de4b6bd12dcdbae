import type { Constraints, TradeLimits } from '../problem/problem.ts';
import type { Security } from '../universe/types.ts';
import { largestMagnitude, sum } from '../vectors.ts';
import type { Book } from './book.ts';
import type { TradingTerms } from './terms.ts';

const LARGEST_COST = 0.5;

/** `rate` is charged on the part of a trade's value that is above `above`. */
export interface CostStep {
  above: number;
  rate: number;
}

/** The variable cost of a purchase or a sale, as steps that add up. No rate is negative, so the cost is convex. */
export function costSteps(
  { buyCost = 0, sellCost = 0 }: Pick<Security, 'buyCost' | 'sellCost'>,
  side: 'buy' | 'sell',
  { tiers = [] }: TradingTerms = {},
): CostStep[] {
  const steps = tiers.map(({ above, rate }, k) => ({ above, rate: rate - (tiers[k - 1]?.rate ?? 0) }));
  return [{ above: 0, rate: side === 'buy' ? buyCost : sellCost }, ...steps].filter(({ rate }) => rate > 0);
}

/** What one trade costs, fee included. Both are in the fund's currency, and the value of a sale is negative. */
export function costOfTrade(
  security: Pick<Security, 'buyCost' | 'sellCost'>,
  value: number,
  terms: TradingTerms = {},
): number {
  if (value === 0) return 0;
  return (terms.ticketFee ?? 0) + chargeOn(Math.abs(value), costSteps(security, value > 0 ? 'buy' : 'sell', terms));
}

/** The most that any list within the limits can cost, over net asset value and before rounding to cents. */
export function dearestCost({ lines, terms, nav }: Book, limits: TradeLimits, { rows, lower }: Constraints): number {
  if (limits.count === 0 || limits.turnover === 0) return 0;
  const rates = lines.flatMap((line) =>
    (['buy', 'sell'] as const).map((side) => sum(costSteps(line, side, terms).map(({ rate }) => rate))),
  );
  const grossAtMost = rows[0].max - 2 * sum(lower.map((bound) => Math.min(0, bound)));
  const traded = Math.min(2 * limits.turnover, grossAtMost + sum(limits.held.map(Math.abs)));
  const fees = (Math.min(limits.count, lines.length) * (terms.ticketFee ?? 0)) / nav;
  return Math.min(LARGEST_COST, limits.cost, largestMagnitude(rates) * traded + fees);
}

export function chargeOn(size: number, steps: readonly CostStep[]): number {
  return steps.reduce((cost, { above, rate }) => cost + rate * Math.max(0, size - above), 0);
}
