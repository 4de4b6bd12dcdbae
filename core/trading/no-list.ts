import { InputError } from '../errors.ts';
import { constraintsOf } from '../mandate/constraints.ts';
import { sentenceOf, type Rule } from '../rules/registry.ts';
import type { Infeasible } from '../solve/types.ts';
import type { Universe } from '../universe/types.ts';
import { list, percent } from '../words.ts';
import { CASH_ALLOWANCE, withCashAllowance } from './cash-allowance.ts';
import type { Guard, TradeRequest } from './types.ts';

/** Stands in when the cash rules are set aside, because no cash rule would mean no cash. */
const ANY_CASH: Rule = { kind: 'cash', min: 0 };

/** Sets each rule aside in turn, and leaves it out of the conflict if the rest still provably allow no list. */
export async function whyNoList(
  { rules, universe, guard }: TradeRequest,
  provesNone: (rules: Rule[], guard?: Guard) => Promise<boolean>,
): Promise<Pick<Infeasible, 'conflict' | 'message'>> {
  const all = withCashAllowance(rules);
  const guardAtFault = guard && !(await provesNone(all)) ? guard : undefined;
  let conflict = all;
  for (const rule of all) {
    const rest = conflict.filter((other) => other !== rule);
    if (isLooser(rest, conflict, universe) && (await provesNone([...rest, ANY_CASH], guardAtFault))) conflict = rest;
  }
  const own = conflict.filter((rule) => all.indexOf(rule) < rules.length);
  return {
    conflict: [...own.map(({ id }) => id), ...(guardAtFault ? ['objective'] : [])],
    message: inWords(own, own.length < conflict.length, guardAtFault !== undefined),
  };
}

/** Fewer rules may allow less, if one allowed shorts, or make no sense, if one needs another. */
function isLooser(fewer: Rule[], rules: Rule[], universe: Universe): boolean {
  const { lower } = constraintsOf(rules, universe);
  try {
    return constraintsOf(fewer, universe).lower.every((bound, security) => bound <= lower[security]);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function inWords(rules: Rule[], involvesAllowance: boolean, involvesObjective: boolean): string {
  const demands = rules.length > 0 ? [`obeys ${list(rules.map((rule) => `"${sentenceOf(rule)}"`))}`] : [];
  if (involvesObjective) demands.push("meets the objective's target");
  if (involvesAllowance) demands.push(`leaves at most ${percent(CASH_ALLOWANCE)} in cash`);
  const advice = involvesAllowance ? ' A cash rule can allow more.' : '';
  return `No list of whole-lot trades ${demands.join(' and ') || 'can be paid for'}.${advice}`;
}
