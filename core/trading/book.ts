import { InputError } from '../errors.ts';
import type { Constraints } from '../problem/problem.ts';
import { ledgerOf, type Ledger } from '../tax/ledger.ts';
import { rateOf, unitValue, valueHoldings } from '../universe/valuation.ts';
import { list } from '../words.ts';
import { toCents } from './cents.ts';
import type { TradingTerms } from './terms.ts';
import type { TradeRequest } from './types.ts';

/** One security's holding and terms of trade, with every default filled in. */
export interface Line {
  id: string;
  name: string;
  quantity: number;
  lotSize: number;
  price: number;
  currency: string;
  fxRate: number;
  /** One share, in the fund's currency. Zero for a security without a price, which is neither held nor wanted. */
  unitValue: number;
  buyCost: number;
  sellCost: number;
}

/** The fund before trading. Lines and weights are in the universe's order. */
export interface Book {
  lines: Line[];
  cash: number;
  nav: number;
  weights: Float64Array;
  terms: TradingTerms;
  /** Present when the terms have tax rates. */
  ledger?: Ledger;
}

export function openBook({ universe, target, currency: fundCurrency }: TradeRequest): Book {
  const { nav, cash, weights } = valueHoldings(universe, fundCurrency);
  const unpriced = universe.securities.filter(({ price }, security) => target[security] !== 0 && price === undefined);
  if (unpriced.length > 0) {
    throw new InputError(`There is no price for ${list(unpriced.map(({ id }) => id))}, which the target holds.`);
  }
  const lines = universe.securities.map((security, index) => {
    const { id, name = id, lotSize = 1, price = 0, buyCost = 0, sellCost = 0, fxRate = rateOf(security) } = security;
    const currency = security.currency ?? (fxRate === 1 ? fundCurrency : undefined) ?? '';
    const quantity = universe.holdings!.quantities[index];
    return {
      id,
      name,
      quantity,
      lotSize,
      price,
      currency,
      fxRate,
      unitValue: unitValue(security) ?? 0,
      buyCost,
      sellCost,
    };
  });
  return { lines, cash: toCents(cash) / 100, nav, weights, terms: universe.terms ?? {}, ledger: ledgerOf(universe) };
}

/** What has no price cannot be traded. */
export function withinPrices<Limits extends Pick<Constraints, 'lower' | 'upper'>>(
  { lines }: Book,
  limits: Limits,
): Limits {
  const isPriced = (security: number): boolean => lines[security].unitValue > 0;
  return {
    ...limits,
    lower: limits.lower.map((bound, security) => (isPriced(security) ? bound : Math.max(bound, 0))),
    upper: limits.upper.map((bound, security) => (isPriced(security) ? bound : Math.min(bound, 0))),
  };
}
