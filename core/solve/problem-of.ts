import { constraintsOf } from '../mandate/constraints.ts';
import { settingOf } from '../mandate/setting.ts';
import { riskCentre } from '../objectives/risk-basis.ts';
import type { Problem } from '../problem/problem.ts';
import { withTrading } from '../problem/trading.ts';
import { withStandIn } from './stand-in.ts';
import type { Inputs } from './types.ts';

export function problemOf(inputs: Inputs, constrain = constraintsOf): Problem {
  const { universe, model, mandate } = inputs;
  const setting = settingOf(universe, mandate, model);
  const problem = {
    ...withTrading(constrain(mandate.rules, setting), setting, mandate.trading?.netOfCosts ?? false),
    risk: model.risk,
    benchmark: riskCentre(mandate.objective, universe.benchmark),
    expectedReturns: model.expectedReturns,
  };
  return withStandIn(problem, inputs);
}
