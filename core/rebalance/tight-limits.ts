import { checkRules } from '../mandate/check.ts';
import { easingsOf } from '../mandate/easing.ts';
import { hardRules } from '../mandate/mandate.ts';
import { canHold, trialsOf } from '../solve/can-hold.ts';
import { listTrials } from '../trading/no-list.ts';
import { listTestOf } from './list-test.ts';
import type { Plan } from './plan.ts';
import type { RebalanceOptions } from './types.ts';

/** A limit is widened by this share of a notch, and so many limits are looked at. */
const [ROOM, MOST_RULES] = [0.1, 12];

/**
 * When rounding these weights neither found a list nor ruled one out: a small change that gives one, as an instruction.
 * The likely cause is a limit that could not be one step tighter even in fractional shares, as after a frontier's remedy.
 */
export async function roomForLots(
  plan: Plan,
  weights: Float64Array,
  options: RebalanceOptions,
  begun: number,
): Promise<string | undefined> {
  const { universe } = plan.requestFor(weights);
  const rules = hardRules(plan.inputs.mandate.rules);
  const checks = checkRules(rules, universe, weights).rules;
  const inFractions = trialsOf((some, settings) => canHold(some, universe, settings), options, begun);
  const inLots = listTrials(listTestOf(plan), options, begun)(true);
  for (const rule of rules.filter((_, k) => checks[k].binding).slice(0, MOST_RULES)) {
    const others = rules.filter((other) => other !== rule);
    for (const { by, most, notch, wordsFor } of easingsOf(rule, universe.securities.length)) {
      const steps = Math.min(most, Math.ceil(ROOM * notch));
      const isTight = (await inFractions([...others, by(-1)], 0)) === false;
      if (isTight && (await inLots([...others, by(steps)]))) return wordsFor(steps);
    }
  }
  return undefined;
}
