import { higherOf, whereBelow, widestGap, type Parabola } from '../frontier/arc.ts';
import { chainOf } from '../frontier/merge.ts';
import { varianceAt, type Portfolio } from '../frontier/segment.ts';
import { objectiveDefinitionOf, type Objective } from '../objectives/registry.ts';
import { varianceOf, variances } from '../risk/risk-model.ts';
import { aimOf, simplest, type Best } from '../solve/best.ts';
import { gapBetween } from '../solve/direct/solver.ts';
import { proofOf, run, type RunOptions } from '../solve/run.ts';
import { chargeOf } from '../trading/settlement.ts';
import type { TradeList } from '../trading/types.ts';
import { dot, sum } from '../vectors.ts';
import type { Plan } from './plan.ts';

/**
 * The relative excess in variance of a list over what is proved of fractional shares. Against a target, whose own excess
 * is zero, it is relative to the target's total variance. For a direct objective it is the excess in its score.
 */
export async function listGap(plan: Plan, list: TradeList, fractional: Best, options: RunOptions): Promise<number> {
  const { scoring } = fractional;
  if (scoring) return gapBetween(scoring.scoreOf(list.weights), scoring.bound);
  const { objective = plan.inputs.mandate.objective } = fractional;
  const problem = simplest(plan.problem, objective);
  const { choose, toBeat } = objectiveDefinitionOf(objective);
  const best = choose(objective, fractional.outcome.segments);
  if (!best) return Infinity;
  const place = placeOf(plan, list, objective);
  const floor = (1e-12 * sum(variances(problem.risk))) / problem.risk.size;
  if (plan.target) {
    return (
      Math.max(0, place.variance - best.variance / (1 + fractional.gap)) /
      (varianceOf(problem.risk, plan.target) + floor)
    );
  }
  if (objective.kind === 'max-return' || objective.kind === 'compromise') {
    // That search proved nothing at the return where the list lies.
    const minReturn = Math.min(place.expectedReturn, best.expectedReturn);
    const { segments, unproved } = await run(problem, aimOf({ kind: 'min-risk', minReturn }), {
      ...options,
      known: fractional.outcome.segments,
    });
    return Math.max(
      0,
      ((place.variance + floor) * (1 + proofOf(unproved, 0).gap)) / (varianceAt(segments, minReturn) + floor) - 1,
    );
  }
  const { ideal, segments } = fractional.outcome;
  const proved = scaled(toBeat(objective, best), 1 / (1 + fractional.gap));
  const bound = higherOf(chainOf(ideal.length > 0 ? ideal : segments), [proved]);
  const margin = { share: 0, floor, sliver: 0 };
  const gaps = whereBelow(bound, [toBeat(objective, place)], margin).map((opening) => widestGap(opening, margin));
  return Math.max(0, ...gaps);
}

/** A list's return and variance as the objective counts them. */
export function placeOf(plan: Plan, list: TradeList, objective: Objective): Portfolio {
  const { weights } = list;
  const { risk, benchmark, expectedReturns } = simplest(plan.problem, objective);
  const expectedReturn = dot(expectedReturns, weights) - plan.chargeRate * chargeOf(list);
  return { weights, expectedReturn, variance: varianceOf(risk, weights, benchmark) };
}

function scaled({ level, slope, curvature, ...span }: Parabola, factor: number): Parabola {
  return { ...span, level: level * factor, slope: slope * factor, curvature: curvature * factor };
}
