import { searchBest } from './best.ts';
import { whyNoOptimum } from './no-optimum.ts';
import { problemOf } from './problem-of.ts';
import { secondsSince } from './run.ts';
import { underSoftRules } from './soft-rules.ts';
import type { Infeasible, Inputs, Optimum, Runtime, SearchSettings } from './types.ts';
import { nothingFoundYet } from './verify.ts';
import { optimiseInLots } from './whole-lots.ts';

/** The best compliant portfolio for the mandate's objective. */
export function optimise(inputs: Inputs, options: SearchSettings & Runtime = {}): Promise<Optimum | Infeasible> {
  if (inputs.mandate.trading?.wholeLots) return optimiseInLots(inputs, options);
  return underSoftRules(inputs, options, { meetsTarget: true }, optimiseInFractions);
}

async function optimiseInFractions(inputs: Inputs, options: SearchSettings & Runtime): Promise<Optimum | Infeasible> {
  const begun = performance.now();
  const problem = problemOf(inputs);
  const { status, gap, portfolio, gapIn, score } = await searchBest(inputs, problem, options);
  if (status === 'infeasible') return whyNoOptimum(inputs, options, begun);
  if (status === 'unknown' || !portfolio) throw nothingFoundYet();
  return { status, gap, seconds: secondsSince(begun), portfolio, ...(gapIn && { gapIn, score }) };
}
