import { WHOLE_FRONTIER } from '../discrete/search.ts';
import { settingOf } from '../mandate/setting.ts';
import { objectiveDefinitionOf } from '../objectives/registry.ts';
import type { Problem } from '../problem/problem.ts';
import { findConflict } from './feasibility.ts';
import { run, secondsSince, withTimeLeft } from './run.ts';
import type { Infeasible, Inputs, Runtime, SearchSettings } from './types.ts';

/** Time to find what is within reach, for the message about a target that is not. */
const SHORTFALL_SECONDS = 2;

/** The rules that conflict; or if they all can hold, how far the objective's target is out of reach. */
export async function whyNoOptimum(
  { mandate, universe, model }: Inputs,
  problem: Problem,
  options: SearchSettings & Runtime,
  begun: number,
): Promise<Infeasible> {
  const { objective, rules } = mandate;
  const conflict = await findConflict(
    rules,
    settingOf(universe, mandate, model),
    withTimeLeft(options, begun, SHORTFALL_SECONDS),
  );
  if (conflict) return { ...conflict, seconds: secondsSince(begun) };
  const { segments } = await run(problem, WHOLE_FRONTIER, { ...options, timeLimitSeconds: SHORTFALL_SECONDS });
  const { shortfall, sentence } = objectiveDefinitionOf(objective);
  const message =
    (segments.length > 0 && shortfall?.(objective, segments)) ||
    `No compliant portfolio meets the objective: ${sentence(objective)}.`;
  return { status: 'infeasible', conflict: ['objective'], message, seconds: secondsSince(begun) };
}
