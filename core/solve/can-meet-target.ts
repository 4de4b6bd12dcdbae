import type { Segment } from '../frontier/segment.ts';
import { looseConstraintsOf } from '../mandate/constraints.ts';
import { objectiveDefinitionOf } from '../objectives/registry.ts';
import type { Problem } from '../problem/problem.ts';
import type { Rule } from '../rules/registry.ts';
import { simplest } from './best.ts';
import { isReachable } from './can-hold.ts';
import { problemOf } from './problem-of.ts';
import type { RunOptions } from './run.ts';
import type { Inputs } from './types.ts';

/** Whether the objective's own target is in reach under some rules, and within any limits that `confine` adds. */
export function canMeetTarget(
  inputs: Inputs,
  rules: readonly Rule[],
  options: RunOptions,
  confine = (problem: Problem): Problem => problem,
): Promise<boolean | undefined> {
  const { objective } = inputs.mandate;
  const { choose, toBeat } = objectiveDefinitionOf(objective);
  const suits = (frontier: readonly Segment[]): boolean => choose(objective, frontier) !== undefined;
  const aim = {
    scope: (best: readonly Segment[]) => (suits(best) ? [] : [toBeat(objective, undefined)]),
    isSingle: true,
  };
  const problem = problemOf({ ...inputs, mandate: { ...inputs.mandate, rules: [...rules] } }, looseConstraintsOf);
  return isReachable(simplest(confine(problem), objective), aim, suits, options);
}
