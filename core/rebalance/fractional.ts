import { evaluate } from '../frontier/portfolios.ts';
import { checkRules } from '../mandate/check.ts';
import { settingOf } from '../mandate/setting.ts';
import { termsValue } from '../problem/problem.ts';
import { taxTerms } from '../problem/tax.ts';
import { movesTo } from '../rules/trade-rule.ts';
import { searchBest, type Best } from '../solve/best.ts';
import type { RunOptions } from '../solve/run.ts';
import { addedToBill, type Ledger } from '../tax/ledger.ts';
import type { Book } from '../trading/book.ts';
import { costOfTrade, dearestCost } from '../trading/costs.ts';
import { sum } from '../vectors.ts';
import { Plan } from './plan.ts';

export async function solveFractional(plan: Plan, options: RunOptions & { onBest?(best: Best): void }): Promise<Best> {
  return ownAnswer(plan) ?? searchBest(plan.inputs, plan.problem, options);
}

/**
 * Fractional shares leave costs out of the fund's size, yet costs use up cash, and so may let rules hold that otherwise
 * cannot. This is the best for a fund that has already paid the most that trading can cost, if it costs anything.
 */
export async function solveAfterCosts(plan: Plan, options: RunOptions): Promise<Best | undefined> {
  const { asked, book, limits, problem } = plan;
  const cost = dearestCost(book, limits, problem);
  if (cost === 0) return undefined;
  // The same turnover in money is a larger share of that fund.
  const rules = asked.mandate.rules.map((rule) =>
    rule.kind === 'turnover' ? { ...rule, max: rule.max / (1 - cost) } : rule,
  );
  const shrunk = new Plan({
    ...asked,
    mandate: { ...asked.mandate, rules },
    flow: (asked.flow ?? 0) - cost * book.nav,
  });
  return solveFractional(shrunk, options);
}

/** A target that obeys every rule is its own answer. */
export function ownAnswer({ inputs, problem, target }: Plan): Best | undefined {
  const { universe, mandate, model } = inputs;
  const isAllowed =
    target?.every(
      (weight, security) => weight >= problem.lower[security] - 1e-9 && weight <= problem.upper[security] + 1e-9,
    ) && checkRules(mandate.rules, settingOf(universe, mandate, model), target).status === 'compliant';
  if (!target || !isAllowed) return undefined;
  const portfolio = evaluate(problem, target);
  const segments = [{ from: portfolio, to: portfolio, bow: 0 }];
  return { status: 'optimal', gap: 0, portfolio, outcome: { segments, ideal: [], unproved: [], nodes: 0 } };
}

/** The trading that leads to fractional weights. Amounts are over net asset value before it. */
export function tradingTo(
  { inputs, book }: Plan,
  weights: Float64Array,
): { turnover: number; trades: number; cost: number; tax?: number } {
  const moves = movesTo(inputs.universe, weights);
  return {
    turnover: sum(moves.map(Math.abs)) / 2,
    trades: moves.filter((move) => move !== 0).length,
    cost: sum(moves.map((move, security) => costOfTrade(book.lines[security], move * book.nav, book.terms))) / book.nav,
    ...(book.ledger && { tax: taxOn(book.ledger, weights, book) }),
  };
}

function taxOn({ lots, terms }: Ledger, weights: Float64Array, { weights: held, nav }: Book): number {
  const net = termsValue(
    lots.flatMap((own, security) => taxTerms(own, security, held[security], nav)),
    weights,
  );
  return addedToBill(net * nav, terms.owedSoFar) / nav;
}
