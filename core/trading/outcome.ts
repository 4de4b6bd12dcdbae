import { afterFlow, settingOf } from '../mandate/setting.ts';
import type { RebalanceInputs } from '../rebalance/types.ts';
import { varianceOf } from '../risk/risk-model.ts';
import { scenarioStanding } from '../scenarios/report.ts';
import { valueHoldings } from '../universe/valuation.ts';
import { dot } from '../vectors.ts';
import { listOfTrades } from './edit.ts';
import type { SignedTrade, TradeSummary } from './types.ts';

/** A cure may be for a fund that has no risk model. */
export type OutcomeInputs = Omit<RebalanceInputs, 'model'> & Partial<Pick<RebalanceInputs, 'model'>>;

/** Risks are standard deviations, in the model's period. The return is before costs. All are null without a model. */
export interface Standing {
  expectedReturn: number | null;
  risk: number | null;
  trackingError: number | null;
  /** The risk of the difference from the target portfolio, if there is one. */
  fromTarget: number | null;
  /** A scenario objective's own measure, over one scenario's period. */
  score?: { value: number; title: string; period: string };
}

/** A list and what it does to the fund. Before is once any flow has come in or gone out. */
export interface TradeOutcome extends TradeSummary {
  before: Standing;
  after: Standing;
}

export function standingOf({ model, universe, mandate, target }: OutcomeInputs, weights: Float64Array): Standing {
  if (!model) return { expectedReturn: null, risk: null, trackingError: null, fromTarget: null };
  const riskFrom = (centre?: Float64Array): number => Math.sqrt(Math.max(0, varianceOf(model.risk, weights, centre)));
  return {
    expectedReturn: dot(model.expectedReturns, weights),
    risk: riskFrom(),
    trackingError: universe.benchmark ? riskFrom(universe.benchmark) : null,
    fromTarget: target ? riskFrom(target) : null,
    ...scenarioStanding({ universe, model }, mandate.objective, weights),
  };
}

/** Works everything out from the trades alone. Distance is from the target portfolio, or else from `unrounded`. */
export function outcomeOf(
  inputs: OutcomeInputs,
  unrounded: Float64Array,
  trades: readonly SignedTrade[],
): TradeOutcome {
  const { mandate, model, flow, currency, target = unrounded } = inputs;
  const universe = settingOf(afterFlow(inputs.universe, flow), mandate, model);
  const list = listOfTrades({ universe, rules: mandate.rules, target, currency }, trades);
  const { weights, quantities: _quantities, moves: _moves, ...summary } = list;
  const before = standingOf(inputs, valueHoldings(universe, currency).weights);
  return { ...summary, before, after: standingOf(inputs, weights) };
}
