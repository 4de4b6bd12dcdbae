import { secondsSince } from '../solve/run.ts';
import type { TradeOptions, TradeRequest } from '../trading/types.ts';
import { tradingTo } from './fractional.ts';
import type { Plan } from './plan.ts';

/** Rounds some fractional weights to lots that obey every rule and meet the objective's target. */
export async function roundFor<Result>(
  plan: Plan,
  weights: Float64Array,
  options: TradeOptions,
  round: (request: TradeRequest, options: TradeOptions) => Promise<Result | 'none'>,
): Promise<Result | 'none'> {
  const begun = performance.now();
  const { cost, tax = 0 } = tradingTo(plan, weights);
  const request = plan.requestFor(weights, cost + tax);
  const rounded = await round(request, options);
  // No list costs less than nothing, though losses may earn a credit of tax.
  const least = plan.book.ledger ? -1 : 0;
  if (rounded !== 'none' || !request.guard?.rows.length || plan.chargeRate * (cost + tax - least) === 0) return rounded;
  // That only ruled out a least return at the costs of these weights. A cheaper list may still earn it.
  const timeLimitSeconds = (options.timeLimitSeconds ?? 0) - secondsSince(begun);
  return round(plan.requestFor(weights, least), { ...options, timeLimitSeconds });
}
