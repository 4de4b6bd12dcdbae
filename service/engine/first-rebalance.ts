import { afterFlow, settingOf } from '../../core/mandate/setting.ts';
import { NoAnswerError } from '../../core/errors.ts';
import type {
  Rebalance,
  RebalanceInputs,
  RebalanceOptions,
  TradeOff,
  TradeOffOptions,
} from '../../core/rebalance/types.ts';
import { optimise } from '../../core/solve/optimise.ts';
import type { Infeasible } from '../../core/solve/types.ts';
import { buildTradeList } from '../../core/trading/trade-list.ts';
import { riskCentre } from '../../core/objectives/risk-basis.ts';
import { varianceOf } from '../../core/risk/risk-model.ts';
import { dot } from '../../core/vectors.ts';

/** Rounds the target, or the objective's optimum, to lots. It proves nothing of the list. */
export async function rebalance(inputs: RebalanceInputs, options: RebalanceOptions): Promise<Rebalance | Infeasible> {
  const { mandate, model, currency } = inputs;
  const universe = settingOf(afterFlow(inputs.universe, inputs.flow), mandate, model);
  const centre = inputs.target ?? riskCentre(mandate.objective, universe.benchmark);
  const measured = (weights: Float64Array): Rebalance['portfolio'] => ({
    weights,
    expectedReturn: dot(model.expectedReturns, weights),
    variance: varianceOf(model.risk, weights, centre),
  });
  const proof = { status: 'stopped' as const, gap: Infinity, seconds: 0 };
  const best = inputs.target
    ? { ...proof, portfolio: measured(inputs.target) }
    : await optimise({ ...inputs, universe }, options);
  if (best.status === 'infeasible') return best;
  const list = await buildTradeList(
    { universe, rules: mandate.rules, target: best.portfolio.weights, currency },
    options,
  );
  if ('conflict' in list) return list;
  const { portfolio, ...rest } = best;
  return { ...proof, list, portfolio: measured(list.weights), unrounded: { ...portfolio, ...rest } };
}

export async function tradeOffs(_inputs: RebalanceInputs, _options: TradeOffOptions): Promise<TradeOff[]> {
  throw new NoAnswerError('The optimiser cannot yet trace trade-offs.');
}
