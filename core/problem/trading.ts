import { InputError } from '../errors.ts';
import { isHeld } from '../rules/definition.ts';
import { ledgerOf, shortsRefused } from '../tax/ledger.ts';
import { costSteps } from '../trading/costs.ts';
import type { Universe } from '../universe/types.ts';
import { valueHoldings } from '../universe/valuation.ts';
import { indices, sum } from '../vectors.ts';
import { list } from '../words.ts';
import { freeTrading } from './constraint-builder.ts';
import type { Constraints, DiscreteConstraint, Problem, Term, TradeLimits } from './problem.ts';
import { taxCharge, withTax } from './tax.ts';
import { sizeOfMove, turnoverRows } from './turnover.ts';

/**
 * Restates the limits on trading as bounds, rows and discrete rules about weights, and works out what trading takes
 * from the return if `isCharged`. Weights are over net asset value before costs.
 */
export function withTrading(
  constraints: Constraints,
  universe: Universe,
  isCharged: boolean,
): Constraints & Pick<Problem, 'costs' | 'near'> {
  if (!constraints.trades && !isCharged) return { ...constraints, costs: [] };
  const { nav, weights: held } = valueHoldings(universe);
  const trades = constraints.trades ?? freeTrading(held);
  const { ticketFee = 0, horizon = 1 } = universe.terms ?? {};
  const costs = costTerms(universe, held, nav);
  const fee = ticketFee / nav;
  const rows = [...constraints.rows, ...turnoverRows(trades, constraints, mostTraded(trades, constraints)[0])];
  const discrete = tradeChoices(trades);
  const isCapped = trades.cost < Infinity;
  if (isCapped && costs.length > 0) rows.push({ terms: costs, min: -Infinity, max: trades.cost });
  if (fee > 0 && (isCharged || isCapped)) {
    const cap = isCapped ? { fee, terms: costs, max: trades.cost } : undefined;
    discrete.push({ kind: 'fees', held, charge: isCharged ? fee / horizon : 0, cap });
  }
  const ledger = isCharged ? ledgerOf(universe) : undefined;
  if (ledger) refuseShorts(constraints, universe);
  // Discrete rules relax to lines from today's weights to the bounds, so they gain from the tightest bounds there are.
  const [sales, purchases] = discrete.length > 0 || ledger ? mostTraded(trades, constraints) : [Infinity, Infinity];
  const bounds = {
    lower: constraints.lower.map((bound, i) => Math.max(bound, held[i] + Math.max(trades.lower[i], -sales))),
    upper: constraints.upper.map((bound, i) => Math.min(bound, held[i] + Math.min(trades.upper[i], purchases))),
  };
  const taxed = ledger && withTax(costs, ledger, { weights: held, nav }, bounds, 1 / horizon);
  return {
    ...bounds,
    rows,
    discrete: [...discrete, ...constraints.discrete, ...(taxed?.tax ? [taxed.tax] : [])],
    caps: constraints.caps,
    near: trades.turnover < 0.5 ? held : undefined,
    costs: taxed?.costs ?? (isCharged ? costs.map((term) => ({ ...term, slope: term.slope / horizon })) : []),
  };
}

/** What fees and tax take from the return, beyond a problem's convex costs. */
export function discreteCharge(discrete: readonly DiscreteConstraint[], weights: Float64Array): number {
  let total = 0;
  for (const constraint of discrete) {
    if (constraint.kind === 'tax') total += taxCharge(constraint, weights);
    if (constraint.kind !== 'fees') continue;
    const { held, charge, members } = constraint;
    total += charge * (members?.filter((i) => isHeld(weights[i] - held[i])).length ?? tradeCount(held, weights));
  }
  return total;
}

function refuseShorts({ lower }: Constraints, { securities }: Universe): void {
  const ids = securities.flatMap(({ id }, security) => (lower[security] < 0 ? id : []));
  if (ids.length > 0)
    throw new InputError(`${shortsRefused(list(ids, 3))} Take out the rates, or the rule that allows it.`);
}

function tradeCount(held: Float64Array, weights: Float64Array): number {
  return held.reduce((count, weight, security) => count + Number(isHeld(weights[security] - weight)), 0);
}

/** The variable costs of trading, over net asset value. */
export function costTerms({ securities, terms }: Universe, held: Float64Array, nav: number): Term[] {
  return securities.flatMap((entry, security) => [
    ...costSteps(entry, 'buy', terms).map(({ above, rate }) => ({
      security,
      slope: rate,
      from: held[security] + above / nav,
    })),
    ...costSteps(entry, 'sell', terms).map(({ above, rate }) => ({
      security,
      slope: rate,
      below: held[security] - above / nav,
    })),
  ]);
}

/** `slope` times the sizes of all trades. */
export function moveTerms(held: Float64Array, slope: number): Term[] {
  return Array.from(held).flatMap((weight, security) => sizeOfMove(security, weight, slope));
}

function tradeChoices({ held, count, least }: TradeLimits): DiscreteConstraint[] {
  const members = indices(held.length);
  return [
    ...(count < held.length ? [{ kind: 'count' as const, members, min: 0, max: count, held }] : []),
    ...(least > 0 ? [{ kind: 'minimum' as const, members, weight: least, held }] : []),
  ];
}

/** The most that can be sold and bought in all: their sum is within the turnover, and their difference within the budget. */
function mostTraded({ held, turnover }: TradeLimits, { lower, rows: [budget] }: Constraints): [number, number] {
  const invested = sum(held);
  const spendable = budget.max - sum(lower.map((bound, security) => Math.min(bound, held[security])));
  return [turnover + (invested - budget.min) / 2, Math.min(spendable, turnover + (budget.max - invested) / 2)].map(
    (amount) => Math.max(0, amount),
  ) as [number, number];
}
