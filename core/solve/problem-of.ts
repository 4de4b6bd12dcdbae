import { InputError } from '../errors.ts';
import { constraintsOf } from '../mandate/constraints.ts';
import type { Problem } from '../problem/problem.ts';
import type { Inputs } from './types.ts';

export function problemOf({ universe, model, mandate }: Inputs): Problem {
  const isActive = mandate.objective.risk === 'active';
  if (isActive && !universe.benchmark) {
    throw new InputError('The objective measures active risk, and there is no benchmark. Add one, or use total risk.');
  }
  return {
    ...constraintsOf(mandate.rules, universe),
    risk: model.risk,
    benchmark: isActive ? universe.benchmark : undefined,
    expectedReturns: model.expectedReturns,
    costs: [],
  };
}
