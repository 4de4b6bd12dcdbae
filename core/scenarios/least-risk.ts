import { InputError } from '../errors.ts';
import { STAND_IN_TITLES } from '../estimation/model.ts';
import { objectiveDefinitionOf } from '../objectives/registry.ts';
import type { ScenarioObjective } from '../objectives/scenario-risk.ts';
import { minimise, type DirectSolver } from '../solve/direct/solver.ts';
import type { Inputs } from '../solve/types.ts';
import { formulationOf } from './formulations.ts';
import { leastValueAtRisk } from './least-var.ts';
import type { Scenarios } from './scenarios.ts';

/** Securities times scenarios. A programme takes about 300 bytes for each. */
const MOST_RETURNS = 10_000_000;

/** The least of a scenario measure. Under active risk, the outcomes are returns over the benchmark's. */
export const leastScenarioRisk: DirectSolver<ScenarioObjective> = (objective, inputs, problem, options) => {
  const scenarios = scenariosFor(objective, inputs);
  if (objective.kind === 'min-var') return leastValueAtRisk(objective, scenarios, { inputs, problem }, options);
  const formulation = formulationOf(objective, scenarios, problem.benchmark);
  return minimise(formulation, { inputs, problem, minReturn: objective.minReturn }, options);
};

function scenariosFor(objective: ScenarioObjective, { model }: Inputs): Scenarios {
  const { title } = objectiveDefinitionOf(objective);
  const { risk = 'total' } = objective;
  if (risk !== 'total' && risk !== 'active') {
    throw new InputError(
      `The objective "${title}" cannot measure ${risk} risk, which is a blend of variances. Use total or active risk.`,
    );
  }
  if (model.standIn) {
    throw new InputError(
      `The objective "${title}" cannot be solved while ${STAND_IN_TITLES[model.standIn.kind].toLowerCase()} is ` +
        'minimised, which is a variance. Change the objective, or apply that setting to the returns alone.',
    );
  }
  const { scenarios } = model;
  if (!scenarios) {
    throw new InputError(
      `The objective "${title}" needs scenarios. Give a history of prices or returns that covers every security.`,
    );
  }
  if (scenarios.returns.length <= MOST_RETURNS) return scenarios;
  const [size, count, most] = [model.risk.size, scenarios.count, MOST_RETURNS].map((n) => n.toLocaleString('en-GB'));
  throw new InputError(
    `The objective "${title}" cannot be solved for ${size} securities over ${count} scenarios. ` +
      `Their product can be ${most} at most: give fewer years, or weekly figures.`,
  );
}
