import { expect } from 'vitest';
import { unitValueOf } from './funds.ts';
import { brokenRules, costOf } from './referee.ts';

const cents = (amount: number) => Math.round(100 * amount);

/** Books the list as a custodian would, from its trades alone, and checks all that is promised of it. */
export function expectSound({ universe, rules }, list) {
  const { securities, holdings } = universe;
  const quantities = Float64Array.from(holdings.quantities);
  let cash = cents(holdings.cash);
  for (const { id, side, quantity, value, cost } of list.trades) {
    const i = securities.findIndex((security) => security.id === id);
    const { lotSize = 1 } = securities[i];
    const sign = side === 'buy' ? 1 : -1;
    quantities[i] += sign * quantity;
    cash -= sign * cents(value) + cents(cost);
    expect(quantity).toBeGreaterThan(0);
    if (quantities[i] !== 0) expect(quantity % lotSize).toBe(0);
    const exact = quantity * unitValueOf(securities[i]);
    expect(Math.abs(value - exact)).toBeLessThan(0.00501);
    expect(Math.abs(cost - costOf(securities[i], sign * exact, universe.terms))).toBeLessThan(0.00501);
  }
  expect(list.cash).toBe(cash / 100);
  expect(cash).toBeGreaterThanOrEqual(0);

  const values = quantities.map((quantity, i) => quantity && quantity * unitValueOf(securities[i]));
  const nav = values.reduce((a, b) => a + b, cash / 100);
  expect(list.nav / nav).toBeCloseTo(1, 12);
  expect(brokenRules(rules, universe, quantities, nav)).toEqual([]);
  if (!rules.some(({ kind }) => kind === 'cash')) expect(list.cash / nav).toBeLessThanOrEqual(0.005 + 1e-9);
}
