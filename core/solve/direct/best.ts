import { evaluate } from '../../frontier/portfolios.ts';
import { objectiveDefinitionOf, type Objective } from '../../objectives/registry.ts';
import type { Problem } from '../../problem/problem.ts';
import type { Best } from '../best.ts';
import type { RunOptions } from '../run.ts';
import type { Inputs } from '../types.ts';
import { verifyPortfolio } from '../verify.ts';
import { gapBetween, type DirectSolver, type Scored } from './solver.ts';

/** `searchBest` for a direct objective. The gap is in its score. */
export async function searchDirectly(
  solver: DirectSolver<Objective>,
  inputs: Inputs,
  problem: Problem,
  { onBest, ...options }: RunOptions & { onBest?(best: Best): void },
): Promise<Best> {
  const { objective } = inputs.mandate;
  const gapIn = objectiveDefinitionOf(objective).score?.(objective);
  const bestOf = ({ weights, bound, isProved, scoreOf }: Scored): Best => {
    const outcome = { segments: [], ideal: [], unproved: [], nodes: 1 };
    const scoring = { bound, scoreOf };
    if (!weights) return { status: isProved ? 'infeasible' : 'unknown', gap: isProved ? 0 : Infinity, gapIn, outcome };
    const portfolio = evaluate(problem, weights);
    verifyPortfolio(inputs, problem, portfolio);
    const score = scoreOf(weights);
    const gap = isProved ? 0 : Math.max(Number.EPSILON, gapBetween(score, bound));
    return { status: isProved ? 'optimal' : 'stopped', gap, gapIn, score, portfolio, outcome, scoring };
  };
  return bestOf(
    await solver(objective, inputs, problem, { ...options, onScored: onBest && ((s) => onBest(bestOf(s))) }),
  );
}
