import { evolvePoints } from '../discrete/points/evolution.ts';
import { DEFAULT_CONFIDENCE, type ScenarioObjective } from '../objectives/scenario-risk.ts';
import type { Question } from '../solve/best.ts';
import { isAllowed, minimise, type DirectOptions, type Scored } from '../solve/direct/solver.ts';
import { withTimeLeft } from '../solve/run.ts';
import { indices } from '../vectors.ts';
import { formulationOf, type ConvexMeasure } from './formulations.ts';
import { tailCount, valueAtRisk } from './measures.ts';
import { outcomesOf, scenarioOf, type Scenarios } from './scenarios.ts';

/** Each linear programme, and then the evolution, may take this share of the time left. */
const [PROGRAMME_SHARE, EVOLUTION_SHARE] = [0.12, 0.7];
const MOST_TRIMS = 4;

/**
 * Point evolution, from the portfolio with the least CVaR. Before and after it, the best portfolio gives up its tail
 * and minimises the worst loss in the other scenarios, which cannot raise its VaR. Nothing is proved but infeasibility.
 */
export async function leastValueAtRisk(
  { confidence = DEFAULT_CONFIDENCE, minReturn }: Extract<ScenarioObjective, { kind: 'min-var' }>,
  scenarios: Scenarios,
  { inputs, problem }: Question,
  { onScored, ...options }: DirectOptions,
): Promise<Scored> {
  const begun = performance.now();
  const outcomes = (weights: Float64Array): Float64Array => outcomesOf(scenarios, weights, problem.benchmark);
  const scoreOf = (weights: Float64Array): number => valueAtRisk(outcomes(weights), confidence);
  const withShare = (share: number): DirectOptions => ({
    ...options,
    timeLimitSeconds: share * withTimeLeft(options, begun).timeLimitSeconds!,
  });
  const least = (measure: ConvexMeasure, among: Scenarios, settings: DirectOptions): Promise<Scored> =>
    minimise(formulationOf(measure, among, problem.benchmark), { inputs, problem, minReturn }, settings);

  const tail = { kind: 'min-cvar', confidence } as const;
  let first = await least(tail, scenarios, withShare(PROGRAMME_SHARE));
  if (!first.weights && !first.isProved) first = await least(tail, scenarios, withShare(EVOLUTION_SHARE));
  if (!first.weights) return { bound: -Infinity, isProved: first.isProved, scoreOf };
  const found = [first.weights];
  const best = (): Float64Array => found[found.length - 1];
  const scored = (): Scored => ({ weights: best(), bound: -Infinity, isProved: false, scoreOf });
  const offer = (weights?: Float64Array): boolean => {
    if (!weights || scoreOf(weights) >= scoreOf(best()) - 1e-12) return false;
    if (!isAllowed(inputs, problem, weights, minReturn)) return false;
    found.push(weights);
    onScored?.(scored());
    return true;
  };
  const trim = async (): Promise<void> => {
    for (let round = 0; round < MOST_TRIMS && !options.signal?.aborted && withShare(1).timeLimitSeconds; round++) {
      const rest = withoutWorst(scenarios, outcomes(best()), tailCount(scenarios.count, confidence));
      const start = { weights: best(), expectedReturn: 0, variance: 0 };
      const settings = { ...withShare(PROGRAMME_SHARE), known: [{ from: start, to: start, bow: 0 }] };
      if (!offer((await least({ kind: 'minimax' }, rest, settings)).weights)) return;
    }
  };

  for (const { from } of options.known ?? []) offer(from.weights);
  await trim();
  const front = await evolvePoints(problem, scoreOf, { ...withShare(EVOLUTION_SHARE), starts: found, minReturn });
  for (const { weights } of front) offer(weights);
  await trim();
  return scored();
}

function withoutWorst(scenarios: Scenarios, outcomes: Float64Array, count: number): Scenarios {
  const kept = indices(scenarios.count)
    .sort((a, b) => outcomes[a] - outcomes[b])
    .slice(count);
  const size = scenarios.returns.length / scenarios.count;
  const returns = new Float64Array(kept.length * size);
  kept.forEach((t, row) => returns.set(scenarioOf(scenarios, t), row * size));
  return { ...scenarios, count: kept.length, returns };
}
