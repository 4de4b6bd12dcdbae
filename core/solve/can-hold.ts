import type { Aim } from '../discrete/search.ts';
import { flat } from '../frontier/arc.ts';
import { looseConstraintsOf } from '../mandate/constraints.ts';
import { easingsOf, type Easing } from '../mandate/easing.ts';
import { inForce, type NamedRule } from '../mandate/mandate.ts';
import { diagonalRisk, withCapAsRisk } from '../problem/caps.ts';
import type { Problem } from '../problem/problem.ts';
import { withTrading } from '../problem/trading.ts';
import type { Rule } from '../rules/registry.ts';
import type { Universe } from '../universe/types.ts';
import { run, withTimeLeft } from './run.ts';
import type { Runtime, SearchSettings } from './types.ts';

/** Each trial gets at least this long, however late it is, and at most this share of what is left. */
const [LEAST_TRIAL_SECONDS, TRIAL_SHARE] = [0.1, 0.1];

const ANY_PORTFOLIO: Aim = { scope: (best) => (best.length > 0 ? [] : [flat(-Infinity, Infinity, Infinity)]) };

/** Whether some rules can hold together; undefined if that was not settled in time. */
export type Trial = (rules: readonly Rule[]) => Promise<boolean | undefined>;

/** The universe is from `settingOf`. Undefined if the time ran out. */
export function canHold(
  rules: readonly Rule[],
  universe: Universe,
  options: SearchSettings & Runtime,
): Promise<boolean | undefined> {
  const zeros = new Float64Array(universe.securities.length);
  const constraints = withTrading(looseConstraintsOf(rules, universe), universe, false);
  const risk = (constraints.caps.length > 0 && universe.model?.risk) || diagonalRisk(zeros);
  return isReachable(
    withCapAsRisk({ ...constraints, risk, expectedReturns: zeros }),
    ANY_PORTFOLIO,
    () => true,
    options,
  );
}

/** Whether a problem has a portfolio that `suits`. The aim must ask for nothing more once it has one. */
export async function isReachable(
  problem: Problem,
  aim: Aim,
  suits: (frontier: Parameters<Aim['scope']>[0]) => boolean,
  { signal, breathe, timeLimitSeconds }: SearchSettings & Runtime,
): Promise<boolean | undefined> {
  const { segments, unproved } = await run(problem, aim, { signal, breathe, timeLimitSeconds });
  return (segments.length > 0 && suits(segments)) || (unproved.length > 0 ? undefined : false);
}

/** Many trials that share what is left of the time. */
export function trialsOf(
  test: (rules: readonly Rule[], options: SearchSettings & Runtime) => Promise<boolean | undefined>,
  options: SearchSettings & Runtime,
  begun: number,
): Trial {
  return async (rules) => {
    await options.breathe?.();
    if (options.signal?.aborted) return undefined;
    const { timeLimitSeconds: left = 0 } = withTimeLeft(options, begun);
    return test(rules, { ...options, timeLimitSeconds: Math.max(LEAST_TRIAL_SECONDS, TRIAL_SHARE * left) });
  };
}

/** The smallest change to a rule with which it can hold beside some others. It is shown to work; a trial that is not settled counts against. */
export async function leastEasing(
  rule: NamedRule,
  others: readonly Rule[],
  size: number,
  trial: Trial,
): Promise<{ easing: Easing; steps: number } | undefined> {
  let best: { easing: Easing; steps: number } | undefined;
  const easings = easingsOf(rule, size);
  for (const easing of easings) {
    // All limits together is the last resort.
    if (best && easing === easings.at(-1) && easings.length > 2) break;
    const works = async (steps: number): Promise<boolean> => (await trial([...others, easing.by(steps)])) === true;
    let [low, high] = [0, Math.min(easing.most, (best?.steps ?? Infinity) - 1)];
    if (high < 1 || !(await works(high))) continue;
    while (high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (await works(middle)) high = middle;
      else low = middle;
    }
    best = { easing, steps: high };
  }
  return best;
}

/** Whether a rule allows cash or short sales, so that leaving it out would allow less. */
export function permits(rule: Rule, universe: Universe): boolean {
  const { lower, rows } = looseConstraintsOf([hardened(rule)], universe);
  return rows[0].min < 1 || lower.some((bound) => bound < 0);
}

/** The hard rules, and whatever the soft ones could come to allow. */
export function outerLimits(rules: readonly Rule[], universe: Universe): NamedRule[] {
  return inForce(rules).flatMap((rule) => {
    if (rule.priority === undefined) return rule;
    const widest = permits(rule, universe) && easingsOf(rule, universe.securities.length).at(-1);
    return widest ? hardened(widest.by(widest.most)) : [];
  });
}

export function hardened<Soft extends Rule>(rule: Soft): Soft {
  return { ...rule, priority: undefined };
}
