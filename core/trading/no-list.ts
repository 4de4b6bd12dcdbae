import { adviceOn } from '../compliance/conflict.ts';
import { looseConstraintsOf } from '../mandate/constraints.ts';
import { hardRules, type NamedRule } from '../mandate/mandate.ts';
import { quotedRule, type Rule } from '../rules/registry.ts';
import type { Trial } from '../solve/can-hold.ts';
import { narrow, NOT_MINIMAL } from '../solve/feasibility.ts';
import { remediesFor } from '../solve/remedies.ts';
import { secondsSince, withTimeLeft } from '../solve/run.ts';
import type { Infeasible, Remedy } from '../solve/types.ts';
import { clamp } from '../vectors.ts';
import { list, percent } from '../words.ts';
import { CASH_ALLOWANCE, withCashAllowance } from './cash-allowance.ts';
import type { TradeOptions, TradeRequest } from './types.ts';

/** Stands in when the cash rules are set aside, because no cash rule would mean no cash. */
const ANY_CASH: NamedRule = { id: 'any cash', kind: 'cash', min: 0 };
/** All the trials of one explanation take what is left of the time limit, within these bounds. */
const [LEAST_SECONDS, MOST_SECONDS] = [1, 10];
/** Each gets this share of what is left, and no less than this while any is. */
const [TRIAL_SHARE, LEAST_TRIAL_SECONDS] = [0.1, 0.15];

/** Whether some list obeys these rules, and if asked also meets the objective's target. Undefined if that was not settled in time. */
export type ListTest = (
  rules: readonly Rule[],
  meetsTarget: boolean,
  options: TradeOptions,
) => Promise<boolean | undefined>;

/** Trials that share the time. Rules that say nothing of cash get the allowance, as in a rebalance. */
export function listTrials(test: ListTest, options: TradeOptions, begun: number): (meetsTarget: boolean) => Trial {
  const { timeLimitSeconds = 0 } = withTimeLeft(options, begun);
  const end = performance.now() + 1000 * clamp(timeLimitSeconds, LEAST_SECONDS, MOST_SECONDS);
  return (meetsTarget) => async (rules) => {
    await options.breathe?.();
    const left = (end - performance.now()) / 1000;
    if (left <= 0 || options.signal?.aborted) return undefined;
    const timeLimitSeconds = Math.max(LEAST_TRIAL_SECONDS, TRIAL_SHARE * left);
    return test(withCashAllowance(rules), meetsTarget, { ...options, timeLimitSeconds, graceSeconds: 0 });
  };
}

/** For rules that provably allow no list: which are to blame, and the smallest changes that would allow one. */
export async function whyNoList(
  { rules, universe, guard }: TradeRequest,
  test: ListTest,
  options: TradeOptions,
  begun: number,
): Promise<Infeasible> {
  const trialOf = listTrials(test, options, begun);
  const withAllowance = withCashAllowance(rules);
  const all = hardRules(withAllowance);
  const allowance = all.find(({ id }) => id === withAllowance.at(rules.length)?.id);
  const withoutTarget = guard ? await trialOf(false)(all) : false;
  const blamesTarget = withoutTarget !== false;
  const trial: Trial = (some) => trialOf(blamesTarget)([...some, ANY_CASH]);
  const shorting = all.filter((rule) => looseConstraintsOf([rule], universe).lower.some((bound) => bound < 0));
  const { blamed, isMinimal } = await narrow(all, shorting, trial);
  const found = await remediesFor(blamed, universe, {
    conflict: { rules: all.filter((rule) => blamed.includes(rule) || shorting.includes(rule)), trial },
    mandate: { rules: all, trial: trialOf(true) },
  });
  const remedies = found.flatMap((remedy) => (remedy.rule.id === allowance?.id ? asNewRule(remedy) : remedy));
  const own = blamed.filter((rule) => rule !== allowance);
  const sentences = [
    inWords(own, own.length < blamed.length, blamesTarget),
    ...(isMinimal && withoutTarget !== undefined ? [] : [NOT_MINIMAL]),
    ...adviceOn(remedies),
  ];
  return {
    status: 'infeasible',
    conflict: [...own.map(({ id }) => id), ...(blamesTarget ? ['objective'] : [])],
    message: sentences.join(' '),
    remedies,
    seconds: secondsSince(begun),
  };
}

/** The allowance is in no mandate, so it is eased by adding a rule. */
function asNewRule(remedy: Remedy): Remedy | [] {
  return remedy.rule.enabled === false ? [] : { ...remedy, words: `add the rule ${quotedRule(remedy.rule)}` };
}

function inWords(rules: Rule[], involvesAllowance: boolean, involvesObjective: boolean): string {
  const demands = rules.length > 0 ? [`obeys ${list(rules.map(quotedRule), Infinity)}`] : [];
  if (involvesObjective) demands.push("meets the objective's target");
  if (involvesAllowance) demands.push(`leaves at most ${percent(CASH_ALLOWANCE)} in cash`);
  return `No list of whole-lot trades ${demands.join(' and ') || 'can be paid for'}.`;
}
