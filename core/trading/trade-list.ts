import { NoAnswerError } from '../errors.ts';
import { checkRules } from '../mandate/check.ts';
import { constraintsOf } from '../mandate/constraints.ts';
import { definitionOf, type Rule } from '../rules/registry.ts';
import type { Infeasible } from '../solve/types.ts';
import { sum } from '../vectors.ts';
import { list } from '../words.ts';
import { openBook, type Book } from './book.ts';
import { withCashAllowance } from './cash-allowance.ts';
import { LotProblem } from './lots/lot-problem.ts';
import { LotSearch, type SearchLimits } from './lots/search.ts';
import { Tangents } from './lots/tangents.ts';
import { whyNoList } from './no-list.ts';
import { chargeOf, settle, type Settlement } from './settlement.ts';
import type { Guard, TradeList, TradeOptions, TradeRequest } from './types.ts';

const DEFAULT_TIME_LIMIT_SECONDS = 15;

const STOPPED = 'Stopped before a trade list was found.';
const NOT_FOUND =
  'No list of whole-lot trades that obeys every rule was found, though one may exist. ' +
  'Allow more cash, or widen the narrowest limits.';

/**
 * The whole-lot trades that bring the holdings nearest the target while obeying every rule. Throws a `NoAnswerError`
 * if it is stopped, or runs out of time, before it finds a list or proves that there is none.
 */
export async function buildTradeList(
  request: TradeRequest,
  options: TradeOptions = {},
): Promise<TradeList | Infeasible> {
  const started = performance.now();
  const { timeLimitSeconds = DEFAULT_TIME_LIMIT_SECONDS, signal, breathe } = options;
  const limits = { deadline: started + 1000 * timeLimitSeconds, signal, breathe };
  const book = openBook(request);
  const searchUnder = (rules: readonly Rule[], guard?: Guard): LotSearch =>
    lotSearch({ ...request, rules, guard }, book, limits);

  const outcome = await searchUnder(withCashAllowance(request.rules), request.guard).nearest();
  if (outcome === 'unknown') throw new NoAnswerError(signal?.aborted ? STOPPED : NOT_FOUND);
  if (outcome !== 'none') {
    return { ...describeList(request, book, outcome.quantities), warnings: warningsAbout(request, outcome.quantities) };
  }
  const reason = await whyNoList(request, (rules, guard) => searchUnder(rules, guard).provesNone());
  return { status: 'infeasible', ...reason, seconds: (performance.now() - started) / 1000 };
}

/** The list that leads to these quantities, whether or not it obeys the rules. */
export function describeList(
  { universe, rules, target }: TradeRequest,
  book: Book,
  quantities: Float64Array,
): TradeList {
  const settlement = settle(book, quantities);
  return {
    ...settlement,
    distanceFromTarget: sum(settlement.weights.map((weight, security) => Math.abs(weight - target[security]))) / 2,
    complianceBefore: checkRules(rules, universe, book.weights),
    compliance: checkRules(rules, universe, settlement.weights, settlement.moves),
    warnings: [],
  };
}

/** Whether the trades can be paid for, and obey the rules and the guard. Add the cash allowance to the rules first. */
export function isAcceptable(
  { universe, rules, guard }: Omit<TradeRequest, 'target'>,
  settlement: Settlement,
): boolean {
  const { cash, nav, weights, moves } = settlement;
  if (!(cash >= 0 && nav > 0) || guard?.holds(weights, chargeOf(settlement)) === false) return false;
  return checkRules(rules, universe, weights, moves).status === 'compliant';
}

function lotSearch(request: TradeRequest, book: Book, limits: SearchLimits): LotSearch {
  const { universe, rules, target, guard } = request;
  const constraints = constraintsOf(rules, universe);
  const tangents = new Tangents(constraints.caps, universe.model?.risk, target, guard);
  const accepts = (settlement: Settlement): boolean => isAcceptable(request, settlement);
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
