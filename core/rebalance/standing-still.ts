import { objectiveDefinitionOf } from '../objectives/registry.ts';
import type { Best } from '../solve/best.ts';
import { describeList } from '../trading/describe.ts';
import type { TradeList } from '../trading/types.ts';
import { placeOf } from './list-gap.ts';
import type { Plan } from './plan.ts';

const NOTHING_ELSE = 'No trades were found in the time, though some may do better. The fund obeys every rule as it is.';

/** The list, or no trades at all if the fund is compliant and no worse as it is. Rounding may lose more than trading gains. */
export function orNoTrades(plan: Plan, list: TradeList | undefined, fractional: Best): TradeList | undefined {
  const { book } = plan;
  if (list?.trades.length === 0) return list;
  const quantities = Float64Array.from(book.lines, ({ quantity }) => quantity);
  const still = describeList(plan.requestFor(fractional.portfolio?.weights ?? book.weights), book, quantities);
  if (!plan.accepts(still)) return list;
  if (!list) return { ...still, warnings: allowsTrades(plan) ? [NOTHING_ELSE] : [] };
  return isNoWorse(plan, still, list, fractional) ? still : list;
}

export function allowsTrades({ limits }: Plan): boolean {
  return limits.count > 0 && limits.turnover > 0;
}

function isNoWorse(plan: Plan, one: TradeList, other: TradeList, fractional: Best): boolean {
  const { scoring, objective = plan.inputs.mandate.objective } = fractional;
  if (scoring) return scoring.scoreOf(one.weights) <= scoring.scoreOf(other.weights);
  const [a, b] = [one, other].map((list) => placeOf(plan, list, objective));
  const [earnsAsMuch, isAsSafe] = [a.expectedReturn >= b.expectedReturn, a.variance <= b.variance];
  if (earnsAsMuch === isAsSafe) return earnsAsMuch;
  const frontier = (isAsSafe ? [a, b] : [b, a]).map((end) => ({ from: end, to: end, bow: 0 }));
  return objectiveDefinitionOf(objective).choose(objective, frontier)?.weights === a.weights;
}
