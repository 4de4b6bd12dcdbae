import { orNull } from '../errors.ts';
import { objectiveDefinitionOf } from '../objectives/registry.ts';
import { basisOf } from '../objectives/risk-basis.ts';
import { withTimeLeft } from '../solve/run.ts';
import type { ListTest } from '../trading/no-list.ts';
import { anyLots, exists } from '../trading/trade-list.ts';
import type { TradeOptions } from '../trading/types.ts';
import { solveAfterCosts, solveFractional } from './fractional.ts';
import { Plan } from './plan.ts';
import { roundFor } from './rounding.ts';
import { findsLots, HANDFUL } from './share-counts.ts';

/** Asks of other rules what a rebalance would: it takes the same stages, and stops at the first list. */
export function listTestOf(original: Plan): ListTest {
  const { asked, book } = original;
  return async (rules, meetsTarget, options) => {
    const objective = meetsTarget
      ? asked.mandate.objective
      : { kind: 'min-risk' as const, ...basisOf(asked.mandate.objective) };
    const plan = orNull(() => new Plan({ ...asked, mandate: { ...asked.mandate, objective, rules: [...rules] } }));
    // Part of a mandate may lack the minimum holding that a rule needs in fractional shares. In lots, one lot will do.
    if (!plan) {
      const { guard, ...request } = original.requestFor(book.weights);
      return exists(await anyLots({ ...request, rules, guard: meetsTarget ? guard : undefined }, options));
    }
    const begun = performance.now();
    const [first, second] = book.lines.length <= HANDFUL ? [findsLots, canRound] : [canRound, findsLots];
    return (await first(plan, partOf(options, 0.7))) ?? second(plan, withTimeLeft(options, begun));
  };
}

async function canRound(plan: Plan, options: TradeOptions): Promise<boolean | undefined> {
  const begun = performance.now();
  const brief = partOf(options, 0.3);
  const fractional = await solveFractional(plan, brief);
  const best = (fractional.status === 'infeasible' && (await solveAfterCosts(plan, brief))) || fractional;
  if (best.status === 'infeasible') return false;
  // A first portfolio under discrete rules can be slow to come, and rounding can meet them by itself.
  const { objective } = plan.inputs.mandate;
  const start = best.portfolio ?? objectiveDefinitionOf(objective).choose(objective, best.outcome.ideal);
  if (!start) return undefined;
  return exists(await roundFor(plan, start.weights, withTimeLeft(options, begun), anyLots));
}

function partOf(options: TradeOptions, share: number): TradeOptions {
  return { ...options, timeLimitSeconds: share * (options.timeLimitSeconds ?? 0) };
}
