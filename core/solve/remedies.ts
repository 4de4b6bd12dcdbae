import { orNull } from '../errors.ts';
import { constraintsOf } from '../mandate/constraints.ts';
import type { NamedRule } from '../mandate/mandate.ts';
import type { Universe } from '../universe/types.ts';
import { leastEasing, permits, type Trial } from './can-hold.ts';
import type { Remedy } from './types.ts';

/** A conflict between more rules than this gets remedies for the first of them. */
const MOST_REMEDIES = 6;

/** For each rule to blame, its smallest change that lets the whole mandate hold, or failing that the rules of this conflict. */
export async function remediesFor(
  blamed: NamedRule[],
  all: NamedRule[],
  universe: Universe,
  trial: Trial,
): Promise<Remedy[]> {
  const size = universe.securities.length;
  const conflict = all.filter((rule) => blamed.includes(rule) || permits(rule, universe));
  const remedies: Remedy[] = [];
  for (const rule of blamed.slice(0, MOST_REMEDIES)) {
    const [near, others] = [conflict, all].map((rules) => rules.filter((other) => other !== rule));
    // The few rules of the conflict are quick to solve, and their answer is most often the whole mandate's.
    const local = await leastEasing(rule, near, size, trial);
    const isEnough = local && (await trial([...others, local.easing.by(local.steps)]));
    const whole = isEnough
      ? local
      : local && (await leastEasing(rule, others, size, trial, isEnough === false ? local.steps : local.steps - 1));
    const off = { ...rule, enabled: false };
    const offCuresAll = !whole && (await trial(others)) === true;
    const found = whole ?? (offCuresAll ? undefined : local);
    const remedy = found
      ? {
          rule: found.easing.by(found.steps),
          words:
            found.easing.wordsFor(found.steps) +
            (found.isLeast && local?.isLeast !== false ? '' : ' (a smaller change may do)'),
          curesAll: found === whole,
        }
      : { rule: off, words: `switch off "${rule.id}"`, curesAll: offCuresAll };
    if (isSound([...others, remedy.rule], universe)) remedies.push(remedy);
  }
  return remedies.sort((a, b) => Number(a.rule.enabled === false) - Number(b.rule.enabled === false));
}

/** A change may take away a minimum holding that another rule depends on. */
function isSound(rules: NamedRule[], universe: Universe): boolean {
  return orNull(() => constraintsOf(rules, universe)) !== null;
}
