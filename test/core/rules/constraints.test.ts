import { describe, expect, it } from 'vitest';
import { InputError } from '../../../core/errors.ts';
import { ruleSchema } from '../../../core/rules/registry.ts';
import { optimise } from '../../../core/solve/optimise.ts';
import { near } from '../../support/closeness.ts';
import { check, FUND } from './fund.ts';

const greedy = (rules, universe = FUND) =>
  optimise({ universe, model: FUND.model, mandate: { name: 'Test', objective: { kind: 'max-return' }, rules } });

const CAP = { kind: 'position', max: 0.5 };
const LEAST = { kind: 'min-holding', weight: 0.1 };

// The optimiser's answers are checked against the rules, so a constraint that is too loose cannot hide. These catch one
// that is too tight.
it.each([
  [[], [1, 0, 0, 0]],
  [[{ kind: 'position', max: 0.3 }], [0.3, 0.3, 0.3, 0.1]],
  [[{ kind: 'position', min: 0.1 }], [0.7, 0.1, 0.1, 0.1]],
  [[{ kind: 'position', ids: ['D'], min: -0.2 }], [1.2, 0, 0, -0.2]],
  [[{ kind: 'position', min: -0.3, relative: true }], [1, 0, 0, 0]],
  [[{ kind: 'position', min: -0.05, max: 0.05, relative: true }], [0.45, 0.25, 0.15, 0.15]],
  [
    [CAP, { kind: 'position', ids: ['A'], max: 0.9 }],
    [0.5, 0.5, 0, 0],
  ],
  [[{ kind: 'exposure', by: 'sector', max: 0.6 }], [0.6, 0, 0.4, 0]],
  [[{ kind: 'exposure', by: 'rating', value: 'Low', min: 0.3 }], [0.7, 0.3, 0, 0]],
  [[{ kind: 'exposure', by: 'issuer', max: 0.1, relative: true }], [0.7, 0, 0.3, 0]],
  [[{ kind: 'cash', min: 0.05 }], [0.95, 0, 0, 0]],
  [
    [
      { kind: 'cash', max: 0.3 },
      { kind: 'position', max: 0.2 },
    ],
    [0.2, 0.2, 0.2, 0.2],
  ],
  [
    [{ kind: 'holdings-count', min: 3 }, LEAST],
    [0.8, 0.1, 0.1, 0],
  ],
  [
    [{ kind: 'holdings-count', by: 'sector', min: 1 }, LEAST],
    [0.9, 0, 0.1, 0],
  ],
  [
    [{ kind: 'holdings-count', by: 'sector', max: 1 }, CAP],
    [0.5, 0, 0.5, 0],
  ],
  [
    [
      { kind: 'min-holding', weight: 0.25 },
      { kind: 'position', max: 0.45 },
    ],
    [0.45, 0.3, 0.25, 0],
  ],
  [
    [{ kind: 'min-holding', weight: 0.6, ids: ['B'] }, CAP],
    [0.5, 0, 0.5, 0],
  ],
  [[{ kind: 'concentration', threshold: 0.25, cap: 0.6, total: 0.6 }], [0.6, 0, 0.25, 0.15]],
  [
    [{ kind: 'never-both', ids: ['A', 'B'] }, CAP],
    [0.5, 0, 0.5, 0],
  ],
  [
    [{ kind: 'requires', security: 'A', needs: 'D' }, LEAST],
    [0.9, 0, 0, 0.1],
  ],
  [
    [
      { kind: 'requires', security: 'A', needs: 'D' },
      { ...LEAST, weight: 0.4 },
    ],
    [0, 1, 0, 0],
  ],
  [[{ kind: 'beta', max: 1 }], [0.4, 0.6, 0, 0]],
  [[{ kind: 'factor-exposure', max: 0.2, relative: true }], [0.4, 0.6, 0, 0]],
  [[{ kind: 'turnover', max: 0.3 }], [0.55, 0.25, 0.2, 0]],
  [[{ kind: 'trade-count', max: 2 }], [0.5, 0.25, 0.25, 0]],
  [
    [
      { kind: 'min-trade', weight: 0.2 },
      { kind: 'position', max: 0.3 },
    ],
    [0.25, 0.25, 0.25, 0.25],
  ],
  [[{ kind: 'trading-cost', max: 0.003 }], [0.35, 0.25, 0.25, 0.15]],
  [[{ kind: 'volume-share', max: 0.1 }], [0.35, 0.35, 0.15, 0.15]],
  [[{ kind: 'locked', ids: ['C'] }], [0.75, 0, 0.25, 0]],
  [[{ kind: 'no-buy', ids: ['A'] }], [0.25, 0.75, 0, 0]],
  [[{ kind: 'no-sell', ids: ['D'] }], [0.75, 0, 0, 0.25]],
])('the highest return under %j is at %j', async (rules, weights) => {
  const { status, portfolio } = await greedy(rules);
  expect([status, ...portfolio.weights]).toEqual(['optimal', ...near(weights, 8)]);
});

describe('a rule that does not fit the data', () => {
  it.each([
    [{ id: 'mine', kind: 'position', ids: ['Z'], max: 0.1 }, /Rule "mine".*identifier "Z"/],
    [{ kind: 'exposure', by: 'colour', max: 0.5 }, /Rule "exposure".*attribute "colour"/],
    [{ kind: 'exposure', by: 'sector', value: 'banks', max: 0.5 }, /"banks".*Banks and Energy/],
    [{ kind: 'factor-exposure', factor: 'Value', max: 1 }, /no factor "Value".*Size/],
    [{ kind: 'holdings-count', min: 2 }, /needs a min-holding rule/],
    [{ kind: 'requires', security: 'A', needs: 'B' }, /min-holding rule that covers B/],
  ])('%j is refused by name', async (rule, message) => {
    await expect(greedy([rule])).rejects.toThrow(InputError);
    await expect(greedy([rule])).rejects.toThrow(message);
  });

  const unclassified = FUND.securities.with(3, { ...FUND.securities[3], sector: undefined });
  it.each([
    [{ kind: 'exposure', by: 'sector', value: 'Banks', max: 0.9 }, { securities: unclassified }, 'missing for D'],
    [{ kind: 'position', max: 0.9, relative: true }, { benchmark: undefined }, 'no benchmark'],
    [{ kind: 'turnover', max: 0.9 }, { holdings: undefined }, 'no holdings'],
  ])('%j is unknown to a check, and stops a solve, where data is missing', async (rule, change, reason) => {
    const fund = { ...FUND, ...change };
    expect(check(rule, [1, 0, 0, 0], fund)).toMatchObject({
      status: 'unknown',
      reason: expect.stringContaining(reason),
    });
    await expect(greedy([rule], fund)).rejects.toThrow(reason);
  });
});

it.each([
  [{ kind: 'position' }, 'give a min, a max or both'],
  [{ kind: 'position', max: 5 }, 'write 0.05 for 5%'],
  [{ kind: 'exposure', by: 'sector', min: 0.3, max: 0.2 }, 'the min is above the max'],
  [{ kind: 'cash', min: -0.1 }, 'cannot be negative'],
  [{ kind: 'holdings-count', max: 3, value: 'Banks' }, 'needs its attribute'],
  [{ kind: 'min-holding', weight: 1e-9 }, 'smallest minimum'],
  [{ kind: 'concentration', threshold: 0.1, cap: 0.1, total: 0.4 }, 'below the cap'],
  [{ kind: 'never-both', ids: ['A', 'A'] }, 'two different'],
  [{ kind: 'requires', security: 'A', needs: 'A' }, 'two different'],
])('%j is malformed: %s', (rule, message) => {
  expect(ruleSchema.safeParse(rule).error.issues[0].message).toContain(message);
});
