import { NoAnswerError } from '../errors.ts';
import { weightReader } from '../frontier/packed.ts';
import { portfolioAlong, type Portfolio, type Segment } from '../frontier/segment.ts';
import { breachFinder } from '../mandate/check.ts';
import { settingOf } from '../mandate/setting.ts';
import type { Problem } from '../problem/problem.ts';
import { WEIGHT_TOLERANCE } from '../rules/definition.ts';
import { sum } from '../vectors.ts';
import type { Inputs } from './types.ts';

/** The solver is never trusted: a portfolio that fails the rules' own checks is an error, not an answer. */
export function verifyPortfolio(inputs: Inputs, problem: Problem, portfolio: Portfolio): void {
  verifierOf(inputs, problem)(portfolio.weights);
}

/** Convex rules that hold at both ends hold between them; discrete ones are checked in the middle too. */
export function verifySegments(inputs: Inputs, problem: Problem, segments: readonly Segment[]): void {
  const verify = verifierOf(inputs, problem);
  const read = weightReader();
  segments.forEach((segment, k) => {
    if (segment.from !== segments[k - 1]?.to) verify(read(segment.from));
    if (segment.to === segment.from) return;
    verify(read(segment.to));
    if (problem.discrete.length > 0) verify(portfolioAlong(segment, 0.5).weights);
  });
}

function verifierOf({ mandate, universe, model }: Inputs, { lower, rows }: Problem): (weights: Float64Array) => void {
  const breachIn = breachFinder(mandate.rules, settingOf(universe, mandate, model));
  return (weights) => {
    const broken = breachIn(weights);
    if (broken) throw refusal(`the rule "${broken.id}"`);
    const invested = sum(weights);
    if (!(invested >= rows[0].min - WEIGHT_TOLERANCE && invested <= rows[0].max + WEIGHT_TOLERANCE))
      throw refusal('the budget');
    for (let i = 0; i < weights.length; i++)
      if (weights[i] < 0 && lower[i] >= 0) throw refusal('the ban on short sales');
  };
}

function refusal(what: string): NoAnswerError {
  return new NoAnswerError(`The optimiser's portfolio failed the check of ${what}, so there is no answer.`);
}

export function nothingFoundYet(): NoAnswerError {
  return new NoAnswerError(
    'The search ended before it found a compliant portfolio or proved that there is none. ' +
      'Allow the exact method more time, or ease a rule.',
  );
}
