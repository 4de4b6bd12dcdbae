import { needsEnds, searchCompromise } from '../compromise/two-criteria.ts';
import type { Aim } from '../discrete/search.ts';
import { evaluate } from '../frontier/portfolios.ts';
import type { Portfolio, Segment } from '../frontier/segment.ts';
import { objectiveDefinitionOf, type Objective } from '../objectives/registry.ts';
import { withCapAsRisk } from '../problem/caps.ts';
import type { Problem } from '../problem/problem.ts';
import { searchDirectly } from './direct/best.ts';
import { directSolverOf } from './direct/registry.ts';
import type { Scored } from './direct/solver.ts';
import { proofOf, run, type Outcome, type RunOptions } from './run.ts';
import type { Inputs } from './types.ts';
import { verifyPortfolio } from './verify.ts';

/** The best portfolio for some inputs' objective, as plain data. `known` portfolios obey the problem's bounds and rows. */
export interface Question {
  inputs: Inputs;
  problem: Problem;
  known?: Segment[];
}

export interface Answer {
  status: 'optimal' | 'stopped' | 'infeasible' | 'unknown';
  gap: number;
  portfolio?: Portfolio;
  /** For a direct objective: the portfolio's score, and the name of that score, which the gap is in. */
  score?: number;
  gapIn?: string;
}

/** The outcome's variances are those of `simplest`. A direct objective leaves it empty, and gives its `scoring`. */
export interface Best extends Answer {
  outcome: Outcome;
  scoring?: Pick<Scored, 'bound' | 'scoreOf'>;
  /** A compromise, with the ends that were found for it. Later stages must keep to them. */
  objective?: Objective;
}

export async function answerTo({ inputs, problem, known }: Question, options: RunOptions): Promise<Answer> {
  const { outcome: _outcome, scoring: _scoring, ...answer } = await searchBest(inputs, problem, { ...options, known });
  return answer;
}

/** The best portfolio for the mandate's objective, checked against its rules, and what is proved of it. */
export async function searchBest(
  inputs: Inputs,
  problem: Problem,
  { onBest, ...options }: RunOptions & { onBest?(best: Best): void },
): Promise<Best> {
  const { objective } = inputs.mandate;
  const solver = directSolverOf(objective);
  if (solver) return searchDirectly(solver, inputs, problem, { ...options, onBest });
  if (needsEnds(objective)) return searchCompromise(objective, inputs, problem, { ...options, onBest });
  const bestOf = (outcome: Outcome): Best => {
    const { status, gap } = proofOf(outcome.unproved, 0);
    const chosen = objectiveDefinitionOf(objective).choose(objective, outcome.segments);
    if (!chosen) return { status: status === 'optimal' ? 'infeasible' : 'unknown', gap, outcome };
    const portfolio = evaluate(problem, chosen.weights);
    verifyPortfolio(inputs, problem, portfolio);
    return { status, gap, portfolio, outcome };
  };
  const onOutcome = onBest && ((outcome: Outcome): void => onBest(bestOf(outcome)));
  return bestOf(await run(simplest(problem, objective), aimOf(objective), { ...options, onOutcome }));
}

/** An objective that ignores risk may as well measure it as a cap does, and then the cap costs nothing to solve. */
export function simplest(problem: Problem, objective: Objective): Problem {
  return objective.kind === 'max-return' && objective.maxRisk === undefined ? withCapAsRisk(problem) : problem;
}

/** Only portfolios that would beat the best so far are of interest. */
export function aimOf(objective: Objective): Aim {
  const { choose, toBeat } = objectiveDefinitionOf(objective);
  return { scope: (best) => [toBeat(objective, choose(objective, best))], isSingle: true };
}
