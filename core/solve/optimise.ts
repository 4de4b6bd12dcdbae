import { WHOLE_FRONTIER, type Aim } from '../discrete/search.ts';
import { evaluate } from '../frontier/portfolios.ts';
import { settingOf } from '../mandate/setting.ts';
import { objectiveDefinitionOf, type Objective } from '../objectives/registry.ts';
import { withCapAsRisk } from '../problem/caps.ts';
import type { Problem } from '../problem/problem.ts';
import { findConflict } from './feasibility.ts';
import { problemOf } from './problem-of.ts';
import { proofOf, run, secondsSince, withTimeLeft, type Outcome } from './run.ts';
import type { Infeasible, Inputs, Optimum, Runtime, SearchSettings } from './types.ts';
import { nothingFoundYet, verifyPortfolio } from './verify.ts';

/** Time to find what is within reach, for the message about a target that is not. */
const SHORTFALL_SECONDS = 2;

/** The best compliant portfolio for the mandate's objective. */
export async function optimise(inputs: Inputs, options: SearchSettings & Runtime = {}): Promise<Optimum | Infeasible> {
  const begun = performance.now();
  const problem = problemOf(inputs);
  const { objective, rules } = inputs.mandate;
  const outcome = await run(simplest(problem, objective), aimOf(objective), options);
  const chosen = objectiveDefinitionOf(objective).choose(objective, outcome.segments);
  if (chosen) {
    const portfolio = evaluate(problem, chosen.weights);
    verifyPortfolio(inputs, problem, portfolio);
    return { ...proofOf(outcome.unproved, begun), portfolio };
  }
  if (outcome.unproved.length > 0) throw nothingFoundYet();
  const conflict = await findConflict(
    rules,
    settingOf(inputs.universe, inputs.mandate, inputs.model),
    withTimeLeft(options, begun, SHORTFALL_SECONDS),
  );
  const message = conflict?.message ?? (await shortfallOf(objective, problem, outcome, options));
  return { status: 'infeasible', conflict: conflict?.conflict ?? ['objective'], message, seconds: secondsSince(begun) };
}

/** An objective that ignores risk may as well measure it as a cap does, and then the cap costs nothing to solve. */
function simplest(problem: Problem, objective: Objective): Problem {
  return objective.kind === 'max-return' && objective.maxRisk === undefined ? withCapAsRisk(problem) : problem;
}

/** Only portfolios that would beat the best so far are of interest. */
export function aimOf(objective: Objective): Aim {
  const { choose, toBeat } = objectiveDefinitionOf(objective);
  return { scope: (best) => [toBeat(objective, choose(objective, best))], isSingle: true };
}

async function shortfallOf(
  objective: Objective,
  problem: Problem,
  outcome: Outcome,
  runtime: Runtime,
): Promise<string> {
  const { segments } = await run(problem, WHOLE_FRONTIER, {
    ...runtime,
    known: outcome.segments,
    timeLimitSeconds: SHORTFALL_SECONDS,
  });
  const { shortfall, sentence } = objectiveDefinitionOf(objective);
  return (
    (segments.length > 0 && shortfall?.(objective, segments)) ||
    `No compliant portfolio meets the objective: ${sentence(objective)}.`
  );
}
