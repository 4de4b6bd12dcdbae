import { NoAnswerError } from '../../errors.ts';
import { evaluate } from '../../frontier/portfolios.ts';
import { RETURN_ROUNDING, targetOf } from '../../objectives/direct.ts';
import { minRisk } from '../../objectives/min-risk.ts';
import type { Problem } from '../../problem/problem.ts';
import { constant, times, type Linear } from '../../programme/linear.ts';
import { PortfolioProgramme } from '../../programme/portfolio-programme.ts';
import { proofMargin, searchProgramme, type ProgrammeAnswer } from '../../programme/search.ts';
import { largestMagnitude } from '../../vectors.ts';
import { run, type RunOptions } from '../run.ts';
import type { Inputs } from '../types.ts';
import { verifyPortfolio } from '../verify.ts';

/** No compliant portfolio scores below `bound`. Without weights, a proof means that there is none. */
export interface Scored {
  weights?: Float64Array;
  bound: number;
  isProved: boolean;
  /** What the objective minimises, for any weights. */
  scoreOf(weights: Float64Array): number;
}

export interface DirectOptions extends RunOptions {
  onScored?(best: Scored): void;
}

/** Solves a direct objective under a problem, which is the inputs' own or a narrower one. */
export type DirectSolver<Objective> = (
  objective: Objective,
  inputs: Inputs,
  problem: Problem,
  options: DirectOptions,
) => Promise<Scored>;

/** A convex score, as a programme states it. */
export interface Formulation {
  /** Adds what it needs to the programme, and gives the expression to minimise. It should be near 1 in size. */
  state(programme: PortfolioProgramme): Linear;
  /** The score for a value of that expression. It must rise with the value. */
  scoreAt(value: number): number;
  scoreOf(weights: Float64Array): number;
}

/** The least of a convex score under every rule, with a return of at least `minReturn`. */
export async function minimise(
  { state, scoreAt, scoreOf }: Formulation,
  { inputs, problem, minReturn }: { inputs: Inputs; problem: Problem; minReturn?: number },
  { onScored, ...options }: DirectOptions,
): Promise<Scored> {
  const programme = new PortfolioProgramme(problem);
  if (minReturn !== undefined) {
    const unit = largestMagnitude(problem.expectedReturns) || 1;
    programme.atMost(constant(minReturn / unit), times(1 / unit, programme.expectedReturn()));
  }
  programme.objective = state(programme);
  const scored = ({ weights, bound, isProved }: ProgrammeAnswer): Scored => ({
    ...{ weights, scoreOf },
    // The programme's value may overstate a score that it only bounds from above.
    isProved:
      isProved || (!!weights && Number.isFinite(bound) && scoreOf(weights) <= scoreAt(bound + proofMargin(bound))),
    bound: Number.isFinite(bound) ? scoreAt(bound) : bound,
  });
  const answer = await searchProgramme(programme, {
    ...options,
    starts: options.known?.map(({ from }) => from.weights),
    rescue: (timeLimitSeconds) => leastVariance(problem, minReturn, { ...options, timeLimitSeconds }),
    accepts: (weights) => isAllowed(inputs, problem, weights, minReturn),
    onAnswer: onScored && ((best) => onScored(scored(best))),
  });
  return scored(answer);
}

/** Whether weights pass the rules' own checks, and reach a least return. */
export function isAllowed(inputs: Inputs, problem: Problem, weights: Float64Array, minReturn = -Infinity): boolean {
  const portfolio = evaluate(problem, weights);
  if (portfolio.expectedReturn < minReturn - RETURN_ROUNDING) return false;
  try {
    verifyPortfolio(inputs, problem, portfolio);
    return true;
  } catch (error) {
    if (error instanceof NoAnswerError) return false;
    throw error;
  }
}

/** The search for the least variance is the surest way to a first compliant portfolio, so it stops at that. */
async function leastVariance(
  problem: Problem,
  minReturn: number | undefined,
  options: RunOptions,
): Promise<Float64Array | undefined> {
  const target = targetOf({ kind: 'min-risk', minReturn });
  const { segments } = await run(
    problem,
    { scope: (best) => (minRisk.choose(target, best) ? [] : [minRisk.toBeat(target, undefined)]), isSingle: true },
    { ...options, threads: 1 },
  );
  return minRisk.choose(target, segments)?.weights;
}

/** How far a score may be above the least, as a share of the least. Nothing can be said across zero. */
export function gapBetween(score: number, bound: number): number {
  if (score <= bound) return 0;
  return Number.isFinite(bound) && score * bound > 0 ? (score - bound) / Math.abs(bound) : Infinity;
}
