import { convexFrontier } from '../../core/convex/convex-frontier.ts';
import { evolvePoints } from '../../core/discrete/points/evolution.ts';
import { evaluate } from '../../core/frontier/portfolios.ts';
import { problemOf } from '../../core/solve/problem-of.ts';
import { secondsSince } from '../../core/solve/run.ts';
import { portfoliosOf } from '../../core/solve/sweep.ts';
import type { Frontier, Inputs } from '../../core/solve/types.ts';
import { verifySegments } from '../../core/solve/verify.ts';

/** A frontier of variance by the method that serves for VaR, from random portfolios alone. */
export async function evolved(inputs: Inputs, timeLimitSeconds: number): Promise<Frontier> {
  const begun = performance.now();
  const problem = problemOf(inputs);
  const points = await evolvePoints(problem, (weights) => evaluate(problem, weights).variance, { timeLimitSeconds });
  const seconds = secondsSince(begun);
  const segments = portfoliosOf(points.map(({ weights }) => ({ portfolio: evaluate(problem, weights) })));
  verifySegments(inputs, problem, segments);
  const ideal = convexFrontier(problem);
  return { status: 'stopped', gap: Infinity, seconds, method: 'evolve', segments, ideal, unproved: [], nodes: 0 };
}
