import type { Aim } from '../discrete/search.ts';
import { flat } from '../frontier/arc.ts';
import { looseConstraintsOf } from '../mandate/constraints.ts';
import { easingsOf } from '../mandate/easing.ts';
import { inForce, type NamedRule } from '../mandate/mandate.ts';
import { diagonalRisk, withCapAsRisk } from '../problem/caps.ts';
import type { Problem } from '../problem/problem.ts';
import { withTrading } from '../problem/trading.ts';
import { Random } from '../random.ts';
import type { Rule } from '../rules/registry.ts';
import type { Universe } from '../universe/types.ts';
import { run, withTimeLeft, type RunOptions } from './run.ts';

/** Each trial gets at least this long, however late it is, and at most this share of what is left. */
const [LEAST_TRIAL_SECONDS, TRIAL_SHARE] = [0.1, 0.1];
const [RESTARTS, RESTART_SECONDS] = [5, 0.06];

const ANY_PORTFOLIO: Aim = { scope: (best) => (best.length > 0 ? [] : [flat(-Infinity, Infinity, Infinity)]) };

/** Whether some rules can hold together; undefined if that was not settled in time. */
export type Trial = (rules: readonly Rule[], longest?: number) => Promise<boolean | undefined>;

/** The universe is from `settingOf`. Undefined if the time ran out. */
export async function canHold(
  rules: readonly Rule[],
  universe: Universe,
  options: RunOptions,
): Promise<boolean | undefined> {
  const begun = performance.now();
  const zeros = new Float64Array(universe.securities.length);
  const constraints = withTrading(looseConstraintsOf(rules, universe), universe, false);
  const risk = (constraints.caps.length > 0 && universe.model?.risk) || diagonalRisk(zeros);
  const problem = withCapAsRisk({ ...constraints, risk, expectedReturns: zeros });
  // A first portfolio is a matter of luck, so brief searches for arbitrary returns come before one long one.
  const random = new Random(1);
  for (let attempt = 0; ; attempt++) {
    const { timeLimitSeconds: left = 0 } = withTimeLeft(options, begun);
    const isLast = attempt === RESTARTS || left <= RESTART_SECONDS || options.signal?.aborted;
    const expectedReturns = attempt === 0 || attempt === RESTARTS ? zeros : zeros.map(() => random.uniform());
    const settings = { ...options, timeLimitSeconds: isLast ? left : RESTART_SECONDS };
    const verdict = await isReachable({ ...problem, expectedReturns }, ANY_PORTFOLIO, () => true, settings);
    if (verdict !== undefined || isLast) return verdict;
  }
}

/** Whether a problem has a portfolio that `suits`. The aim must ask for nothing more once it has one. */
export async function isReachable(
  problem: Problem,
  aim: Aim,
  suits: (frontier: Parameters<Aim['scope']>[0]) => boolean,
  { signal, breathe, timeLimitSeconds, memory }: RunOptions,
): Promise<boolean | undefined> {
  const { segments, unproved } = await run(problem, aim, { signal, breathe, timeLimitSeconds, memory });
  return (segments.length > 0 && suits(segments)) || (unproved.length > 0 ? undefined : false);
}

/** Many trials that share what is left of the time. */
export function trialsOf(
  test: (rules: readonly Rule[], options: RunOptions) => Promise<boolean | undefined>,
  options: RunOptions,
  begun: number,
): Trial {
  const memory = {};
  return async (rules, longest = Infinity) => {
    await options.breathe?.();
    if (options.signal?.aborted) return undefined;
    const { timeLimitSeconds: left = 0 } = withTimeLeft(options, begun);
    return test(rules, {
      ...options,
      memory,
      timeLimitSeconds: Math.max(LEAST_TRIAL_SECONDS, Math.min(longest, TRIAL_SHARE * left)),
    });
  };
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
