import { Random } from '../../../core/random.ts';

/** A universe from rows of securities, each of which may carry its `held` quantity. */
export function fundOf(rows, cash) {
  return {
    securities: rows.map(({ held: _held, ...security }) => security),
    holdings: { quantities: Float64Array.from(rows, ({ held = 0 }) => held), cash },
  };
}

export function unitValueOf({ price, fxRate = 1 }) {
  return price * fxRate;
}

/** Random weights on `names` securities that sum to `invested`. */
export function randomWeights(random: Random, size: number, names: number, invested = 1) {
  const held = new Set(random.shuffled([...Array(size).keys()]).slice(0, names));
  const raw = Float64Array.from({ length: size }, (_, i) => (held.has(i) ? random.uniform(0.2, 1) : 0));
  const total = raw.reduce((a, b) => a + b);
  return raw.map((weight) => (invested * weight) / total);
}

/** A synthetic fund in three currencies, with odd holdings, mixed lots, costs, and issuers with two share classes. */
export function syntheticFund(random: Random, size: number, nav: number, lotSizes = [1, 10, 100]) {
  const rates = { EUR: 1, USD: 0.9173, JPY: 0.006214 };
  const weights = randomWeights(random, size, Math.ceil(size / 2), 0.98);
  const rows = Array.from(weights, (weight, i) => {
    const [currency, fxRate] = Object.entries(rates)[random.below(3)];
    const price = Math.round((100 * random.uniform(3, 300)) / fxRate) / 100;
    return {
      ...{ id: `S${i}`, issuer: `I${i % 10 === 1 ? i - 1 : i}`, sector: `Sector ${i % Math.min(11, size >> 2)}` },
      ...{ currency, fxRate, price, lotSize: lotSizes[random.below(lotSizes.length)] },
      ...{ buyCost: random.uniform(0, 0.006), sellCost: random.uniform(0, 0.002) },
      held: Math.round((weight * nav) / (price * fxRate)),
    };
  });
  return fundOf(rows, 0.02 * nav);
}

/**
 * A synthetic rebalance whose target sits on as many limits as it can: four issuers at 10%, four at 5%, a third of the
 * names at the minimum holding, the number of names at its limit, and every sector at one edge of its band.
 */
export function tightRebalance(seed: number, size: number, names: number, nav: number, lotSizes?: number[]) {
  const random = new Random(seed);
  const universe = syntheticFund(random, size, nav, lotSizes);
  const chosen = random.shuffled([...Array(size).keys()].filter((i) => i % 10 !== 1)).slice(0, names);
  const [large, small] = [chosen.slice(0, 8), chosen.slice(8)];
  const minimum = 0.2 / small.length;
  const extras = randomWeights(random, small.length, Math.ceil((2 * small.length) / 3), 0.2);
  const target = new Float64Array(size);
  large.forEach((security, rank) => (target[security] = rank < 4 ? 0.1 : 0.05));
  small.forEach((security, rank) => (target[security] = minimum + extras[rank]));

  const bands = [...new Set(universe.securities.map(({ sector }) => sector))].map((value, index) => {
    const weight = target.reduce((sum, w, i) => sum + (universe.securities[i].sector === value ? w : 0), 0);
    const [min, max] = index % 2 === 0 ? [weight, weight + 0.02] : [weight - 0.02, weight];
    return { kind: 'exposure', by: 'sector', value, min, max };
  });
  const discrete = [
    { kind: 'ucits-5-10-40' },
    { kind: 'min-holding', weight: minimum },
    { kind: 'holdings-count', max: names },
  ];
  return { universe, rules: [...discrete, ...bands], target };
}
