import { convexFrontier } from '../convex/convex-frontier.ts';
import { BoxSearch } from '../discrete/lots/box-search.ts';
import { WHOLE_FRONTIER } from '../discrete/search.ts';
import { portfolioAlong, shareAtReturn, withoutWeights, type Segment } from '../frontier/segment.ts';
import { basisOf } from '../objectives/risk-basis.ts';
import { Plan } from '../rebalance/plan.ts';
import { rebalance } from '../rebalance/rebalance.ts';
import { chargeOf } from '../trading/settlement.ts';
import { roundToLots } from '../trading/trade-list.ts';
import { indices } from '../vectors.ts';
import { drive } from './drive.ts';
import { proofOf, run, secondsSince, withTimeLeft } from './run.ts';
import {
  DEFAULT_TIME_LIMIT_SECONDS,
  type Frontier,
  type FrontierOptions,
  type Infeasible,
  type Inputs,
  type Optimum,
} from './types.ts';
import { nothingFoundYet } from './verify.ts';

/** A search over share counts starts from this many roundings of the fractional frontier, in this share of the time. */
const [ROUNDINGS, SEEDING_SHARE] = [24, 0.3];
/** A search this small is over sooner than it could be seeded. */
const FIRST_NODES = 2000;

/** The best portfolio that whole-lot trades can reach. */
export async function optimiseInLots(inputs: Inputs, options: FrontierOptions): Promise<Optimum | Infeasible> {
  const asked = withStatedCosts(inputs);
  const answer = await rebalance(asked, { ...options, onProgress: undefined });
  if (answer.status === 'infeasible') return answer;
  const { portfolio, list, unrounded: _unrounded, ...proof } = answer;
  const expectedReturn = portfolio.expectedReturn - new Plan(asked).chargeRate * chargeOf(list);
  return { ...proof, portfolio: { ...portfolio, expectedReturn } };
}

/** The efficient ones among all the portfolios that whole-lot trades can reach. Each stands alone. */
export async function frontierInLots(inputs: Inputs, options: FrontierOptions): Promise<Frontier | Infeasible> {
  const begun = performance.now();
  const objective = { kind: 'min-risk' as const, ...basisOf(inputs.mandate.objective) };
  const plan = new Plan(withStatedCosts({ ...inputs, mandate: { ...inputs.mandate, objective } }));
  const search = new BoxSearch(plan.inLots(), WHOLE_FRONTIER);
  for (const { from } of options.resume?.frontier.segments ?? [])
    if ('quantities' in from) search.offer(from.quantities as Float64Array);
  const ideal = convexFrontier(plan.problem).map(withoutWeights);
  const frontier = (): Frontier => {
    const unproved = search.unproved();
    return {
      ...proofOf(unproved, begun),
      method: 'exact',
      segments: search.segments(),
      ideal,
      unproved,
      nodes: search.nodes,
    };
  };
  const report = (): boolean => search.hasAnswer && (options.onProgress?.(frontier()), true);
  await drive(search.steps(FIRST_NODES), options, begun, options.onProgress && report);
  if (!search.open.isEmpty) await seed(search, plan, options);
  await drive(search.steps(), options, begun, options.onProgress && report);
  if (search.hasAnswer) return frontier();
  if (!search.open.isEmpty) throw nothingFoundYet();
  const answer = await rebalance(plan.inputs, withTimeLeft({ ...options, onProgress: undefined }, begun, 2));
  if (answer.status !== 'infeasible') throw nothingFoundYet();
  return { ...answer, seconds: secondsSince(begun) };
}

async function seed(search: BoxSearch, plan: Plan, options: FrontierOptions): Promise<void> {
  const share = (SEEDING_SHARE * (options.timeLimitSeconds ?? DEFAULT_TIME_LIMIT_SECONDS)) / 2;
  const { segments } = await run(plan.problem, WHOLE_FRONTIER, { ...options, timeLimitSeconds: share });
  const begun = performance.now();
  for (const weights of spreadAlong(segments)) {
    if (options.signal?.aborted || secondsSince(begun) > share) return;
    const list = await roundToLots(plan.requestFor(weights), { ...options, timeLimitSeconds: share / 4 });
    if (list === 'none') return;
    if (list !== 'unknown') search.offer(list.quantities);
  }
}

/** Both ends first, and then ever between, so that stopping early still covers the range. */
function spreadAlong(segments: Segment[]): Float64Array[] {
  if (segments.length === 0) return [];
  const [low, high] = [segments[0].from.expectedReturn, segments[segments.length - 1].to.expectedReturn];
  return [0, 1, ...indices(ROUNDINGS - 2).map((k) => ((k + 1) * 0.618034) % 1)].map((share) => {
    const target = Math.min(high, low + share * (high - low));
    const segment = segments.find(({ to }) => to.expectedReturn >= target) ?? segments[0];
    return portfolioAlong(segment, shareAtReturn(segment, target)).weights;
  });
}

/** Outside a rebalance, costs come off the return only when the mandate says so. */
function withStatedCosts(inputs: Inputs): Inputs {
  return { ...inputs, mandate: { ...inputs.mandate, trading: { netOfCosts: false, ...inputs.mandate.trading } } };
}
