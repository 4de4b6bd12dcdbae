import type { Aim } from '../discrete/search.ts';
import { flat } from '../frontier/arc.ts';
import { constraintsOf, looseConstraintsOf } from '../mandate/constraints.ts';
import { hardRules, type NamedRule } from '../mandate/mandate.ts';
import { diagonalRisk, withCapAsRisk } from '../problem/caps.ts';
import { withTrading } from '../problem/trading.ts';
import { sentenceOf, type Rule } from '../rules/registry.ts';
import type { Universe } from '../universe/types.ts';
import { list } from '../words.ts';
import { run, secondsSince, withTimeLeft } from './run.ts';
import { DEFAULT_TIME_LIMIT_SECONDS, type Infeasible, type Runtime, type SearchSettings } from './types.ts';
import { nothingFoundYet } from './verify.ts';

type Options = SearchSettings & Runtime;

/** Each trial of a smaller set of rules gets at least this long, however late it is. */
const LEAST_TRIAL_SECONDS = 0.1;

const ANY_PORTFOLIO: Aim = { scope: (best) => (best.length > 0 ? [] : [flat(-Infinity, Infinity, Infinity)]) };

/** A minimal set of rules that cannot hold together, or null if all can. The universe is from `settingOf`. */
export async function findConflict(
  rules: readonly Rule[],
  universe: Universe,
  options: Options = {},
): Promise<Infeasible | null> {
  const begun = performance.now();
  constraintsOf(rules, universe);
  const verdict = await canHold(rules, universe, options);
  if (verdict === undefined) throw nothingFoundYet();
  return verdict ? null : explainInfeasible(rules, universe, options, begun);
}

/**
 * Drops each rule in turn, for good if the rest still conflict. Rules that permit cash or shorts go last: without
 * them, innocent rules could conflict and take the blame.
 */
export async function explainInfeasible(
  rules: readonly Rule[],
  universe: Universe,
  options: Options,
  begun: number,
): Promise<Infeasible> {
  let suspects = hardRules(rules);
  let isMinimal = true;
  const order = suspects.toSorted((a, b) => Number(permits(a, universe)) - Number(permits(b, universe)));
  for (const [tried, rule] of order.entries()) {
    const others = suspects.filter((suspect) => suspect !== rule);
    const { timeLimitSeconds = DEFAULT_TIME_LIMIT_SECONDS } = withTimeLeft(options, begun);
    const share = Math.max(LEAST_TRIAL_SECONDS, timeLimitSeconds / (order.length - tried));
    const verdict = await canHold(others, universe, { ...options, timeLimitSeconds: share });
    if (verdict === false) suspects = others;
    isMinimal &&= verdict !== undefined;
  }
  const message = describe(suspects, universe) + (isMinimal ? '' : ' Time ran out, so fewer of them may suffice.');
  return { status: 'infeasible', conflict: suspects.map(({ id }) => id), message, seconds: secondsSince(begun) };
}

/** Undefined if the time ran out. */
async function canHold(rules: readonly Rule[], universe: Universe, options: Options): Promise<boolean | undefined> {
  const zeros = new Float64Array(universe.securities.length);
  const constraints = withTrading(looseConstraintsOf(rules, universe), universe, false);
  const risk = (constraints.caps.length > 0 && universe.model?.risk) || diagonalRisk(zeros);
  const problem = withCapAsRisk({ ...constraints, risk, expectedReturns: zeros });
  const { signal, breathe, timeLimitSeconds } = options;
  const { segments, unproved } = await run(problem, ANY_PORTFOLIO, { signal, breathe, timeLimitSeconds });
  return segments.length > 0 || (unproved.length > 0 ? undefined : false);
}

function permits(rule: Rule, universe: Universe): boolean {
  const { lower, rows } = looseConstraintsOf([rule], universe);
  return rows[0].min < 1 || lower.some((bound) => bound < 0);
}

function describe(rules: NamedRule[], { securities }: Universe): string {
  const named = list(
    rules.map((rule) => `"${rule.id}" (${sentenceOf(rule)})`),
    Infinity,
  );
  const among = `${securities.length === 1 ? 'the one security' : `these ${securities.length} securities`}`;
  return rules.length === 1
    ? `No portfolio of ${among} can obey the rule ${named}.`
    : `No portfolio of ${among} can obey these rules together: ${named}.`;
}
