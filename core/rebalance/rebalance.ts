import { NoAnswerError } from '../errors.ts';
import type { Portfolio } from '../frontier/segment.ts';
import { inForce } from '../mandate/mandate.ts';
import { varianceOf } from '../risk/risk-model.ts';
import type { Best } from '../solve/best.ts';
import { secondsSince, withTimeLeft } from '../solve/run.ts';
import { underSoftRules } from '../solve/soft-rules.ts';
import { DEFAULT_TIME_LIMIT_SECONDS, GRACE_SECONDS, type Infeasible } from '../solve/types.ts';
import { nothingFoundYet } from '../solve/verify.ts';
import { describeList } from '../trading/describe.ts';
import { noListFound, roundToLots, type Rounding } from '../trading/trade-list.ts';
import type { TradeList } from '../trading/types.ts';
import { dot, largestMagnitude } from '../vectors.ts';
import { solveAfterCosts, solveFractional } from './fractional.ts';
import { listGap } from './list-gap.ts';
import { whyNoRebalance } from './no-rebalance.ts';
import { Plan } from './plan.ts';
import { roundFor } from './rounding.ts';
import { searchLots } from './share-counts.ts';
import { allowsTrades, orNoTrades } from './standing-still.ts';
import { roomForLots } from './tight-limits.ts';
import type { Rebalance, RebalanceInputs, RebalanceOptions } from './types.ts';

/** The search in fractional shares leaves this share of the time, up to this many seconds, for the lots. */
const [LOTS_SHARE, LOTS_SECONDS] = [0.25, 4];
/** What rounding gets, however late it is, before soft rules give way further. */
const LEAST_ROUNDING_SECONDS = 0.5;
/** Soft rules that leave no room for whole lots give way further, by this many notches. */
const ROOMS = [0, 0.1, 1, Infinity];
const GAP_SECONDS = 0.25;

/** The whole-lot trades that best meet the objective, or come nearest the target, under every rule. */
export async function rebalance(
  asked: RebalanceInputs,
  options: RebalanceOptions = {},
): Promise<Rebalance | Infeasible> {
  const plan = new Plan(asked);
  if (inForce(asked.mandate.rules).every(({ priority }) => priority === undefined))
    return rebalanceUnder(plan, options);
  const begun = performance.now();
  for (let attempt = 0; ; attempt++) {
    const settling = { meetsTarget: true, room: ROOMS[attempt] };
    const isLast = attempt === ROOMS.length - 1 || options.signal?.aborted === true;
    const answer = await underSoftRules(
      plan.inputs,
      withTimeLeft(options, begun),
      settling,
      ({ mandate: { rules } }, settings) =>
        rebalanceUnder(new Plan({ ...asked, mandate: { ...asked.mandate, rules } }), settings, isLast),
    ).catch((error: unknown) => {
      if (isLast || !(error instanceof NoAnswerError)) throw error;
    });
    if (!answer) continue;
    if (answer.status === 'infeasible') return { ...answer, seconds: secondsSince(begun) };
    // The list answers to the rules as they were asked, so that it shows what gave way.
    const { complianceBefore, compliance } = describeList(
      plan.requestFor(answer.list.weights),
      plan.book,
      answer.list.quantities,
    );
    return { ...answer, list: { ...answer.list, complianceBefore, compliance }, seconds: secondsSince(begun) };
  }
}

/** Unless this `isLast`, wider rules are still to be tried, so it soon gives up, and explains nothing. */
async function rebalanceUnder(plan: Plan, options: RebalanceOptions, isLast = true): Promise<Rebalance | Infeasible> {
  const begun = performance.now();
  const fractional = await searchFractions(plan, options, begun);
  const unroundedSeconds = secondsSince(begun);
  const start =
    (fractional.status === 'infeasible' && (await solveAfterCosts(plan, withTimeLeft(options, begun)))) || fractional;
  const rounded = start.portfolio && (await round(plan, start.portfolio.weights, withTimeLeft(options, begun), isLast));
  const first = typeof rounded === 'object' ? rounded : undefined;
  const gapOf = (list: TradeList): Promise<number> =>
    listGap(plan, list, fractional, { ...options, timeLimitSeconds: GAP_SECONDS });
  const firstGap = first ? await gapOf(first) : Infinity;
  const loss = returnLost(plan, fractional, first) ?? firstGap - fractional.gap;
  const exact = await searchLots(plan, fractional, first, loss, withTimeLeft(options, begun));
  const list = orNoTrades(plan, exact?.list ?? first, fractional);
  if (!list) {
    const isRuledOut = exact?.gap === 0 || (rounded ? rounded === 'none' : start.status === 'infeasible');
    if (isRuledOut && isLast) return whyNoRebalance(plan, fractional, options, begun);
    if (!start.portfolio || !isLast) throw nothingFoundYet();
    throw noListFound(options, await roomForLots(plan, start.portfolio.weights, options, begun));
  }
  const isProved = exact?.gap === 0 || !allowsTrades(plan);
  const gap = isProved ? 0 : Math.min(exact?.gap ?? Infinity, list === first ? firstGap : await gapOf(list));
  return {
    status: isProved ? 'optimal' : 'stopped',
    gap,
    ...(fractional.gapIn && { gapIn: fractional.gapIn }),
    seconds: secondsSince(begun),
    list,
    portfolio: beforeCosts(plan, list.weights),
    unrounded: {
      ...beforeCosts(plan, (fractional.portfolio ?? list).weights),
      status: fractional.status === 'optimal' ? 'optimal' : 'stopped',
      gap: fractional.portfolio ? fractional.gap : gap,
      ...(fractional.gapIn && { gapIn: fractional.gapIn }),
      seconds: unroundedSeconds,
    },
  };
}

/** For the highest return, the share of a typical return that rounding lost: variance says little at the frontier's steep top. */
function returnLost({ inputs: { mandate, model } }: Plan, { portfolio }: Best, list?: TradeList): number | undefined {
  if (mandate.objective.kind !== 'max-return' || !portfolio || !list) return undefined;
  const { expectedReturns } = model;
  return (
    (dot(expectedReturns, portfolio.weights) - dot(expectedReturns, list.weights)) /
    (largestMagnitude(expectedReturns) || 1)
  );
}

function searchFractions(plan: Plan, { onProgress, ...options }: RebalanceOptions, begun: number): Promise<Best> {
  const { timeLimitSeconds: limit = DEFAULT_TIME_LIMIT_SECONDS } = options;
  const onBest = ({ portfolio, gap, gapIn }: Best): void => {
    if (!portfolio) return;
    const { expectedReturn, variance } = beforeCosts(plan, portfolio.weights);
    onProgress?.({ expectedReturn, variance, status: 'stopped', gap, gapIn, seconds: secondsSince(begun) });
  };
  const timeLimitSeconds = limit - Math.min(LOTS_SECONDS, LOTS_SHARE * limit);
  return solveFractional(plan, { ...options, timeLimitSeconds, onBest: onProgress && onBest });
}

/** Rounding is not stopped by a request that came before it, since the list is what was asked for. */
function round(plan: Plan, weights: Float64Array, options: RebalanceOptions, isLast: boolean): Promise<Rounding> {
  const { breathe, timeLimitSeconds: limit = 0 } = options;
  const [signal, left] = options.signal?.aborted ? [undefined, 0] : [options.signal, limit];
  const time = isLast
    ? { timeLimitSeconds: Math.max(left / 2, Math.min(left, LOTS_SECONDS)), graceSeconds: GRACE_SECONDS }
    : { timeLimitSeconds: Math.max(LOTS_SHARE * left, Math.min(left, LOTS_SECONDS), LEAST_ROUNDING_SECONDS) };
  return roundFor(plan, weights, { ...time, signal, breathe }, roundToLots);
}

function beforeCosts({ inputs, problem }: Plan, weights: Float64Array): Portfolio {
  return {
    weights,
    expectedReturn: dot(inputs.model.expectedReturns, weights),
    variance: varianceOf(inputs.model.risk, weights, problem.benchmark),
  };
}
