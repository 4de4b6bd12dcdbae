import { sum } from '../vectors.ts';
import { toCents, type Book, type Line } from './book.ts';
import type { Trade, TradeList } from './types.ts';

export type Settlement = Omit<TradeList, 'distanceFromTarget' | 'complianceBefore' | 'compliance' | 'warnings'>;

/** The trades that lead to these quantities, and the fund after them. Each value and cost is rounded to the cent. */
export function settle(book: Book, quantities: Float64Array): Settlement {
  const tickets = book.lines.map((line, security) => ticketFor(line, quantities[security]));
  const costCents = sum(tickets.map((ticket) => ticket.costCents));
  const spentCents = sum(tickets.map(({ shares, valueCents }) => Math.sign(shares) * valueCents));
  const cash = (toCents(book.cash) - spentCents - costCents) / 100;
  const values = quantities.map((quantity, security) => quantity * book.lines[security].unitValue);
  const nav = cash + sum(values);
  const weights = values.map((value) => value / nav);

  const trades = tickets.flatMap(({ shares, valueCents, costCents }, security): Trade | [] => {
    if (shares === 0) return [];
    const { id, name, price, currency } = book.lines[security];
    return {
      ...{ id, name, side: shares > 0 ? 'buy' : 'sell', quantity: Math.abs(shares), price, currency },
      ...{ value: valueCents / 100, cost: costCents / 100 },
      ...{ weightBefore: book.weights[security], weightAfter: weights[security] },
    };
  });
  return {
    trades: trades.sort((a, b) => Number(a.side === 'buy') - Number(b.side === 'buy') || b.value - a.value),
    navBefore: book.nav,
    nav,
    cashBefore: book.cash,
    cash,
    turnover: sum(trades.map(({ value }) => value)) / 2 / book.nav,
    cost: costCents / 100,
    weights,
  };
}

function ticketFor(line: Line, quantity: number): { shares: number; valueCents: number; costCents: number } {
  const lots = Math.round((quantity - line.quantity) / line.lotSize);
  // Fractional holdings and lots leave binary noise in a difference, which must not reach an order.
  const shares = quantity === 0 ? -line.quantity : Number((lots * line.lotSize).toPrecision(15));
  const value = Math.abs(shares) * line.unitValue;
  return {
    shares,
    valueCents: toCents(value),
    costCents: toCents(value * (shares > 0 ? line.buyCost : line.sellCost)),
  };
}
