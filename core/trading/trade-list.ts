import { NoAnswerError } from '../errors.ts';
import { checkRules } from '../mandate/check.ts';
import { constraintsOf, looseConstraintsOf } from '../mandate/constraints.ts';
import { definitionOf } from '../rules/registry.ts';
import type { Infeasible } from '../solve/types.ts';
import { list } from '../words.ts';
import { openBook, type Book } from './book.ts';
import { withCashAllowance } from './cash-allowance.ts';
import { describeList, isAcceptable } from './describe.ts';
import { LotProblem } from './lots/lot-problem.ts';
import { LotSearch, type Outcome } from './lots/search.ts';
import { Tangents } from './lots/tangents.ts';
import { whyNoList, type ListTest } from './no-list.ts';
import type { Settlement } from './settlement.ts';
import type { TradeList, TradeOptions, TradeRequest } from './types.ts';

const DEFAULT_TIME_LIMIT_SECONDS = 15;

const STOPPED = 'Stopped before a trade list was found.';
const NOT_FOUND = 'No list of whole-lot trades that obeys every rule was found, though one may exist.';

/** `none` is a proof that no list exists. */
export type Rounding = TradeList | 'none' | 'unknown';

/**
 * The whole-lot trades that bring the holdings nearest the target while obeying every rule, or why there are none. Throws
 * a `NoAnswerError` if it is stopped, or runs out of time, before it finds a list or proves that there is none.
 */
export async function buildTradeList(
  request: TradeRequest,
  { timeLimitSeconds = DEFAULT_TIME_LIMIT_SECONDS, ...runtime }: TradeOptions = {},
): Promise<TradeList | Infeasible> {
  const [begun, options] = [performance.now(), { ...runtime, timeLimitSeconds }];
  constraintsOf(request.rules, request.universe);
  const rounded = await roundToLots(request, options);
  if (rounded === 'unknown') throw noListFound(options);
  if (rounded !== 'none') return rounded;
  const test: ListTest = async (rules, meetsTarget, settings) =>
    exists(await anyLots({ ...request, rules, guard: meetsTarget ? request.guard : undefined }, settings));
  return whyNoList(request, test, options, begun);
}

/** The same, with no explanation. */
export async function roundToLots(request: TradeRequest, options: TradeOptions): Promise<Rounding> {
  const book = openBook(request);
  const outcome = await lotSearch(request, book, options).nearest();
  if (typeof outcome === 'string') return outcome;
  return { ...describeList(request, book, outcome.quantities), warnings: warningsAbout(request, outcome.quantities) };
}

/** Any lots that obey the rules, however far from the target. */
export function anyLots(request: TradeRequest, options: TradeOptions): Promise<Outcome> {
  return lotSearch(request, openBook(request), options).any();
}

/** Whether lots exist, if that was settled. */
export function exists(outcome: Outcome): boolean | undefined {
  return outcome === 'unknown' ? undefined : outcome !== 'none';
}

/** `change` is an instruction that is known to give a list. */
export function noListFound({ signal }: TradeOptions, change?: string): NoAnswerError {
  const advice = change ? `There is one if you ${change}.` : 'Allow more cash, or widen the narrowest limits.';
  return new NoAnswerError(signal?.aborted ? STOPPED : `${NOT_FOUND} ${advice}`);
}

function lotSearch(request: TradeRequest, book: Book, options: TradeOptions): LotSearch {
  const { timeLimitSeconds = DEFAULT_TIME_LIMIT_SECONDS, graceSeconds, signal, breathe } = options;
  const limits = { deadline: performance.now() + 1000 * timeLimitSeconds, graceSeconds, signal, breathe };
  const { universe, target, guard } = request;
  const rules = withCashAllowance(request.rules);
  const constraints = looseConstraintsOf(rules, universe);
  const tangents = new Tangents(constraints.caps, universe.model?.risk, target, guard);
  const accepts = (settlement: Settlement): boolean => isAcceptable({ universe, rules, guard }, settlement);
  return new LotSearch(new LotProblem(book, constraints, target), tangents, accepts, limits);
}

function warningsAbout({ universe, rules, target }: TradeRequest, quantities: Float64Array): string[] {
  const warnings: string[] = [];
  const onHoldings = rules.filter((rule) => definitionOf(rule).needs !== 'trades');
  const broken = checkRules(onHoldings, universe, target).rules.filter(({ status }) => status === 'breach');
  if (broken.length > 0) {
    const sentences = list(broken.map(({ sentence }) => `"${sentence}"`));
    warnings.push(`The target breaks ${sentences}. The list obeys the rules instead; a new target may serve better.`);
  }
  const others = universe.securities.filter((_, security) => target[security] === 0 && quantities[security] !== 0);
  if (others.length > 0) {
    const ids = list(others.map(({ id }) => id));
    warnings.push(`No list was found with the target's securities alone, so the fund also holds ${ids}.`);
  }
  return warnings;
}
