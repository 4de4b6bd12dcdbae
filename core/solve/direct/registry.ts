import { nearestIdeal } from '../../compromise/many-criteria.ts';
import { objectiveDefinitionOf, type Objective } from '../../objectives/registry.ts';
import { leastScenarioRisk } from '../../scenarios/least-risk.ts';
import type { DirectSolver } from './solver.ts';

type Solvers = { [Kind in Objective['kind']]?: DirectSolver<Extract<Objective, { kind: Kind }>> };

/** One for each objective from `defineDirectObjective`. It is a function, so that a solver may import `searchBest`. */
function solvers(): Solvers {
  return {
    compromise: nearestIdeal,
    robust: nearestIdeal,
    'min-cvar': leastScenarioRisk,
    'min-mad': leastScenarioRisk,
    minimax: leastScenarioRisk,
    'min-shortfall': leastScenarioRisk,
    'min-semivariance': leastScenarioRisk,
    'min-var': leastScenarioRisk,
  };
}

export function directSolverOf(objective: Objective): DirectSolver<Objective> | undefined {
  if (objectiveDefinitionOf(objective).score?.(objective) === undefined) return undefined;
  return solvers()[objective.kind] as DirectSolver<Objective> | undefined;
}
