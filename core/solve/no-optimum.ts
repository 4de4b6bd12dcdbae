import { adviceOn } from '../compliance/conflict.ts';
import { WHOLE_FRONTIER } from '../discrete/search.ts';
import { settingOf } from '../mandate/setting.ts';
import { objectiveDefinitionOf } from '../objectives/registry.ts';
import type { Problem } from '../problem/problem.ts';
import { quotedRule } from '../rules/registry.ts';
import { list } from '../words.ts';
import { outerLimits, trialsOf } from './can-hold.ts';
import { canMeetTarget } from './can-meet-target.ts';
import { blameAndRemedies, describe, findConflict, NOT_MINIMAL, type ConflictOptions } from './feasibility.ts';
import { problemOf } from './problem-of.ts';
import { run, secondsSince, withTimeLeft } from './run.ts';
import type { Infeasible, Inputs } from './types.ts';

/** Time to find what is within reach, for the message about a target that is not. */
const SHORTFALL_SECONDS = 2;

/**
 * The rules that conflict; or if they all can hold, how far the objective's target is out of reach, and which rules put it
 * there. `confine` adds any limits of the search that were no rules.
 */
export async function whyNoOptimum(
  inputs: Inputs,
  options: ConflictOptions,
  begun: number,
  confine = (problem: Problem): Problem => problem,
): Promise<Infeasible> {
  const { mandate, universe, model } = inputs;
  const { objective, rules } = mandate;
  const setting = settingOf(universe, mandate, model);
  const conflict = await findConflict(rules, setting, withTimeLeft(options, begun, SHORTFALL_SECONDS));
  if (conflict) return { ...conflict, seconds: secondsSince(begun) };
  const reach = await run(confine(problemOf(inputs)), WHOLE_FRONTIER, {
    ...options,
    timeLimitSeconds: SHORTFALL_SECONDS,
  });
  const isConfined = reach.segments.length === 0 && reach.unproved.length === 0;
  const asked: Inputs = isConfined ? { ...inputs, mandate: { ...mandate, objective: { kind: 'min-risk' } } } : inputs;
  const trial = trialsOf((some, settings) => canMeetTarget(asked, some, settings, confine), options, begun);
  const all = outerLimits(rules, setting);
  const { blamed, isMinimal, remedies } = await blameAndRemedies(all, setting, trial, options.inLots);
  const ids = blamed.map(({ id }) => id);
  const { shortfall, sentence } = objectiveDefinitionOf(objective);
  const missed =
    (reach.segments.length > 0 && shortfall?.(objective, reach.segments)) ||
    `No compliant portfolio meets the objective: ${sentence(objective)}.`;
  const named = list(blamed.map(quotedRule), Infinity);
  const sentences = [
    ...(isConfined ? [describe(blamed, setting)] : [missed]),
    ...(!isConfined && ids.length > 0 ? [`It is ruled out by ${named}${ids.length > 1 ? ' together' : ''}.`] : []),
    ...(isMinimal ? [] : [NOT_MINIMAL]),
    ...adviceOn(remedies),
  ];
  return {
    status: 'infeasible',
    conflict: isConfined ? ids : [...ids, 'objective'],
    message: sentences.join(' '),
    remedies,
    seconds: secondsSince(begun),
  };
}
