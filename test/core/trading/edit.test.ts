import { describe, expect, it } from 'vitest';
import { holdingsAfter } from '../../../core/trading/booking.ts';
import { listOfTrades } from '../../../core/trading/edit.ts';
import { requireFundable } from '../../../core/trading/flow.ts';
import { limitsOf, withPlan } from '../../../core/trading/plan.ts';
import { fundOf } from './funds.ts';

const ROWS = [
  { id: 'A', price: 100, lotSize: 100, held: 237, sellCost: 0.002 },
  { id: 'B', price: 10, lotSize: 0.1, held: 0.2, buyCost: 0.001 },
  { id: 'C' },
  { id: 'Index', price: 1, investable: false },
];
const terms = {
  ticketFee: 5,
  tiers: [
    { above: 10_000, rate: 0.001 },
    { above: 20_000, rate: 0.004 },
  ],
};
const universe = { ...fundOf(ROWS, 1000), terms };
const listOf = (trades) =>
  listOfTrades(
    { universe, rules: [], target: new Float64Array(4) },
    Object.entries(trades).map(([id, shares]) => ({ id, shares })),
  );

describe("the manager's own trades", () => {
  it('pay the fee, the linear cost and each tier', () => {
    // 5 + 0.2% of 23,700 + 0.1% of 10,000 + 0.4% of 3,700.
    expect(listOf({ A: -237 })).toMatchObject({
      cost: 77.2,
      cash: 24_622.8,
      warnings: [expect.stringMatching(/in cash/)],
    });
  });

  it('are booked without binary noise', () => {
    expect(holdingsAfter(universe, listOf({ A: -237, B: 0.1 })).positions).toEqual([{ id: 'B', quantity: 0.3 }]);
  });

  it.each([
    [{ A: -150 }, 'A trades in lots of 100, unless the whole position of 237 is closed.'],
    [{ A: -300 }, 'The fund would be short of 63 A, and the mandate does not allow that.'],
    [{ B: 1e-9 }, 'B trades in lots of 0.1'],
    [{ B: 1e9 }, 'These trades would cost more than the fund is worth.'],
    [{ C: 1 }, 'There is no price for C.'],
    [{ Index: 1 }, 'The fund may not hold Index.'],
    [{ a: 100 }, `Not among the fund's securities: "a" (is it "A"?).`],
  ])('refuse %j', (trades, message) => {
    expect(() => listOf(trades)).toThrow(message);
  });
});

describe('a plan', () => {
  it("adds limits under ids of their own, and keeps the mandate's terms that it does not give", () => {
    const mandate = { rules: [{ id: 'today-turnover', kind: 'turnover', max: 0.2 }], trading: terms };
    const limits = limitsOf({ maxTurnover: 0, lock: [], barBuy: ['A'] });
    expect(withPlan(mandate, { limits, trading: { ticketFee: 0, tiers: undefined } })).toEqual({
      rules: [
        ...mandate.rules,
        { id: 'today-turnover-2', kind: 'turnover', max: 0 },
        { id: 'today-no-buy', kind: 'no-buy', ids: ['A'] },
      ],
      trading: { ...terms, ticketFee: 0 },
    });
  });

  it('takes a flow in whole cents that leaves a fund', () => {
    expect(() => requireFundable(universe, -24_701.99)).not.toThrow();
    expect(() => requireFundable(universe, -24_702)).toThrow(/leave nothing of a fund that is worth 24,702.00/);
    expect(() => requireFundable(universe, 0.001)).toThrow(/whole cents/);
  });
});
