import { BoxSearch, type LotPortfolio } from '../discrete/lots/box-search.ts';
import { targetOf } from '../objectives/direct.ts';
import { objectiveDefinitionOf } from '../objectives/registry.ts';
import { aimOf, type Best } from '../solve/best.ts';
import { drive } from '../solve/drive.ts';
import { proofOf } from '../solve/run.ts';
import { describeList } from '../trading/describe.ts';
import type { TradeList, TradeOptions } from '../trading/types.ts';
import type { Plan } from './plan.ts';
import type { RebalanceOptions } from './types.ts';

/** Share counts are searched exactly for a handful of securities, and for some more where rounding lost this much. */
export const [HANDFUL, MOST_SECURITIES] = [12, 150];
const COARSE_LOSS = 2e-3;
/** Unless lots are coarse, that search ends after this many nodes. */
const FINE_NODES = 4000;

/** Branches on share counts, where the fund is small enough for that to pay. A gap of zero is a proof. */
export async function searchLots(
  plan: Plan,
  fractional: Best,
  first: TradeList | undefined,
  loss: number,
  options: RebalanceOptions,
): Promise<{ list?: TradeList; gap: number } | undefined> {
  const { target, book, inputs } = plan;
  const isCoarse = !(loss <= COARSE_LOSS);
  if (book.lines.length > (isCoarse ? MOST_SECURITIES : HANDFUL)) return undefined;
  const { portfolio, objective: asked = inputs.mandate.objective } = fractional;
  // This search bounds variance, which says nothing of a direct objective's score. It can still find a list, or rule all out.
  const isDirect = objectiveDefinitionOf(asked).score?.(asked) !== undefined;
  if (isDirect && first) return undefined;
  const objective = isDirect ? targetOf(asked) : asked;
  // A name outside the target might hedge the rounding of those in it, but nobody asked for that.
  const names =
    target &&
    first &&
    ((i: number): boolean => target[i] !== 0 || first.quantities[i] !== 0 || portfolio?.weights[i] !== 0);
  const search = new BoxSearch(plan.inLots(names), aimOf(objective));
  if (first) search.offer(first.quantities);
  await drive(search.steps(isCoarse ? Infinity : FINE_NODES), options, performance.now());
  const best = objectiveDefinitionOf(objective).choose(objective, search.segments()) as LotPortfolio | undefined;
  const unproved = search.unproved();
  const own = unproved.length === 0 ? 0 : target ? Infinity : Math.max(Number.EPSILON, proofOf(unproved, 0).gap);
  // A compromise is no better proved than the ends that it is measured between.
  const gap = isDirect && best ? Infinity : fractional.objective ? Math.max(own, fractional.gap) : own;
  if (!best || best.quantities === first?.quantities) return { list: first, gap };
  return { list: describeList(plan.requestFor(portfolio?.weights ?? best.weights), book, best.quantities), gap };
}

/** Whether some list obeys the rules and meets the objective's target. Undefined if a brief search does not settle it. */
export async function findsLots(plan: Plan, options: TradeOptions): Promise<boolean | undefined> {
  if (plan.book.lines.length > MOST_SECURITIES) return undefined;
  const { objective } = plan.inputs.mandate;
  const wanted = objectiveDefinitionOf(objective).toBeat(objective, undefined);
  const search = new BoxSearch(plan.inLots(), { scope: (found) => (found.length > 0 ? [] : [wanted]), isSingle: true });
  await drive(search.steps(), options, performance.now());
  return search.hasAnswer || (search.open.isEmpty ? false : undefined);
}
