import { InputError } from '../errors.ts';
import { constraintsOf } from '../mandate/constraints.ts';
import { settingOf } from '../mandate/setting.ts';
import { riskCentre } from '../objectives/risk-basis.ts';
import type { Problem } from '../problem/problem.ts';
import type { Inputs } from './types.ts';

export function problemOf({ universe, model, mandate }: Inputs): Problem {
  const constraints = constraintsOf(mandate.rules, settingOf(universe, mandate, model));
  if (constraints.trades || constraints.caps.length > 0)
    throw new InputError('The optimiser cannot yet limit trading or tracking error.');
  return {
    ...constraints,
    risk: model.risk,
    benchmark: riskCentre(mandate.objective, universe.benchmark),
    expectedReturns: model.expectedReturns,
    costs: [],
  };
}
