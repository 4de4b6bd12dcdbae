import { describe, expect, it } from 'vitest';
import { priceAgeOf } from '../../../core/trading/price-age.ts';

const _ = NaN;
/** Fridays. */
const WEEKS = ['2026-03-13', '2026-03-20', '2026-03-27'];
const FULL = [10, 20, 30, 40, 11, 21, 31, 41, 12, 22, 32, 42];
const B_AND_D_STOP = [10, 20, 30, 40, 11, 21, 31, _, 12, _, 32, _];

const ids = ['A', 'B', 'C', 'D'];
const all = ids.map((id) => ({ id }));
const history = (values, more = {}) => ({
  ...{ kind: 'prices', dated: true, periods: WEEKS, ids, values: Float64Array.from(values) },
  ...more,
});
const given = (...prices) => ids.map((id, k) => ({ id, price: prices[k] }));

describe('the age of prices', () => {
  it.each([
    ['2026-03-26', null],
    ['2026-03-27', null],
    ['2026-03-31', null],
    ['2026-04-01', 'The prices are 5 days old: they are from 2026-03-27. Update them before you trade.'],
    ['2026-09-30', expect.stringContaining('6 months old')],
    ['2044-04-01', expect.stringContaining('18 years old')],
    ['2026-03-25', 'The prices run to 2026-03-27, which is after today. Check their dates.'],
  ])("judges a Friday's on %s", (today, warning) => {
    const age = priceAgeOf({ history: history(FULL) }, all, { today });
    expect(age).toMatchObject({ from: WEEKS[2], to: WEEKS[2], undated: 0, summary: 'Prices of 2026-03-27', warning });
  });

  it('names those that are older than the rest, if they are traded or held', () => {
    const dataset = { history: history(B_AND_D_STOP) };
    const today = '2026-03-30';
    expect(priceAgeOf(dataset, all, { today })).toMatchObject({
      ...{ old: ['B', 'D'], summary: 'Prices of 2026-03-13 to 2026-03-27' },
      warning: '2 prices are older than the rest: D (2026-03-13) and B (2026-03-20).',
    });
    const holding = (quantity) => ({ ...dataset, holdings: { cash: 0, positions: [{ id: 'D', quantity }] } });
    expect(priceAgeOf(holding(-5), [{ id: 'A' }], { today }).old).toEqual(['D']);
    expect(priceAgeOf(holding(0), [{ id: 'A' }], { today }).warning).toBeNull();
    expect(priceAgeOf(dataset, all, { today: '2026-04-10' }).warning).toContain(
      'are from 2026-03-27. Older still: D (2026-03-13) and B (2026-03-20).',
    );
  });

  it('sees that given prices were left behind by newer ones in the history', () => {
    const dataset = { history: history(FULL), securities: given(10, 20, 30) };
    expect(priceAgeOf(dataset, all, { today: WEEKS[2] })).toMatchObject({
      old: ['A', 'B', 'C'],
      warning: expect.stringMatching(/A \(2026-03-13\).* takes the place of the price file's/),
    });
  });

  it('does not date a given price by a chance match, nor by a history that it overrides', () => {
    const dataset = { history: history(FULL), securities: given(10, 25, 35, 45) };
    expect(priceAgeOf(dataset, all, { today: '2027-01-01' })).toMatchObject({
      ...{ from: null, undated: 4, summary: 'Prices without a date', warning: null },
    });
  });

  it('takes a price without a date to be no newer than the day that it was saved', () => {
    const dataset = { history: history(FULL, { kind: 'returns' }), securities: given(12, 22, 32, 42) };
    const on = (today) => priceAgeOf(dataset, all, { today, savedOn: () => '2026-04-06' }).warning;
    expect(on('2026-04-08')).toBeNull();
    expect(on('2026-04-09')).toBe(
      'The prices are at least 3 days old: they have no date, and were saved on 2026-04-06. Update them before you trade.',
    );
  });

  it('finds a series that stops in a history without dates', () => {
    const dataset = { history: history(B_AND_D_STOP, { dated: false, periods: ['T1', 'T2', 'T3'] }) };
    expect(priceAgeOf(dataset, all, { today: '2026-04-08' }).warning).toBe(
      "2 prices are older than the history's last row: D (by 2 periods) and B (by 1 period).",
    );
  });
});
