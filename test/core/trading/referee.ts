// The rules once more, from their definitions in the manual. Nothing here comes from the product.
import { unitValueOf } from './funds.ts';

const SLACK = 1e-9;

const total = (values) => [...values].reduce((a, b) => a + b, 0);
const within = (value, { min = -Infinity, max = Infinity }) => value >= min - SLACK && value <= max + SLACK;

/** Bracket by bracket, as a tax is worked out. */
export function costOf({ buyCost = 0, sellCost = 0 }, value, { ticketFee = 0, tiers = [] } = {}) {
  if (value === 0) return 0;
  const size = Math.abs(value);
  const brackets = tiers.map(
    ({ above, rate }, k) => rate * Math.max(0, Math.min(size, tiers[k + 1]?.above ?? size) - above),
  );
  return ticketFee + size * (value > 0 ? buyCost : sellCost) + total(brackets);
}

/** The rules that these final quantities break. */
export function brokenRules(rules, universe, quantities, nav) {
  const { securities, holdings, benchmark, model, terms } = universe;
  const worth = (shares, i) => shares && shares * unitValueOf(securities[i]);
  const navBefore = total(holdings.quantities.map(worth)) + holdings.cash;
  const rows = securities.map((security, i) => {
    const shares = quantities[i] - holdings.quantities[i];
    const weight = worth(quantities[i], i) / nav;
    return { issuer: security.id, ...security, shares, value: worth(shares, i), weight, bet: weight - benchmark?.[i] };
  });
  const named = (ids) => rows.filter(({ id }) => ids?.includes(id) ?? true);
  const isHeld = (id) => named([id])[0].weight !== 0;
  const traded = rows.filter(({ shares }) => shares !== 0);
  const totalsBy = (by, part = 'weight', some = rows) =>
    [...Map.groupBy(some, (row) => row[by]).values()].map((group) => total(group.map((row) => row[part])));
  const concentration = ({ threshold, cap, total: most }) =>
    totalsBy('issuer').every((weight) => weight <= cap + SLACK) &&
    total(totalsBy('issuer').filter((weight) => weight > threshold + SLACK)) <= most + SLACK;
  const covariance = (i, j) => model.risk.covariance[i * rows.length + j];

  const holds = {
    position: (rule) => named(rule.ids).every((row) => within(rule.relative ? row.bet : row.weight, rule)),
    exposure: ({ by, value, relative, ...limits }) =>
      totalsBy(
        by,
        relative ? 'bet' : 'weight',
        rows.filter((row) => value === undefined || row[by] === value),
      ).every((weight) => within(weight, limits)),
    cash: (rule) => within(1 - total(rows.map(({ weight }) => weight)), rule),
    'holdings-count': (rule) => within(rows.filter(({ weight }) => weight !== 0).length, rule),
    'min-holding': (rule) =>
      named(rule.ids).every(({ weight }) => weight === 0 || Math.abs(weight) >= rule.weight - SLACK),
    'never-both': ({ ids }) => ids.filter(isHeld).length <= 1,
    requires: ({ security, needs }) => !isHeld(security) || isHeld(needs),
    concentration,
    'ucits-5-10-40': () => concentration({ threshold: 0.05, cap: 0.1, total: 0.4 }),
    'tracking-error': (rule) =>
      within(Math.sqrt(total(rows.flatMap((a, i) => rows.map((b, j) => a.bet * b.bet * covariance(i, j))))), rule),
    'weight-distance': (rule) => within(Math.hypot(...rows.map(({ bet }) => bet)), rule),
    turnover: (rule) => within(total(traded.map(({ value }) => Math.abs(value))) / 2 / navBefore, rule),
    'trade-count': (rule) => within(traded.length, rule),
    'min-trade': ({ weight }) => traded.every(({ value }) => Math.abs(value) / navBefore >= weight - SLACK),
    'trading-cost': (rule) => within(total(traded.map((row) => costOf(row, row.value, terms))) / navBefore, rule),
    'volume-share': ({ max }) =>
      traded.every(({ shares, dailyVolume }) => Math.abs(shares) <= max * dailyVolume + 1e-6),
    locked: ({ ids }) => named(ids).every(({ shares }) => shares === 0),
    'no-buy': ({ ids }) => named(ids).every(({ shares }) => shares <= 0),
    'no-sell': ({ ids }) => named(ids).every(({ shares }) => shares >= 0),
  };
  return rules.filter((rule) => !holds[rule.kind](rule));
}
