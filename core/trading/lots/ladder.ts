import { clamp } from '../../vectors.ts';

/**
 * The positions that one security can be traded to, counted in lots bought: rung k is the holding plus k lots. Rungs
 * are whole numbers, except the one that closes an odd position. Money is in basis points of the fund before trading.
 */
export interface Ladder {
  /** The value of one lot. */
  step: number;
  /** The rung at which nothing is held. */
  closed: number;
  /** Where the target stands, as a rule between two rungs. */
  ideal: number;
  buyCost: number;
  sellCost: number;
}

/** Rungs `from` to `to`, over which the sides of the position and of the trade do not change: all is linear in k. */
export interface Stretch {
  from: number;
  to: number;
}

/** The values that a position may take: between `low` and `high`, and either nothing or at least `smallest` in size. */
export interface ValueLimits {
  low: number;
  high: number;
  smallest: number;
}

export function valueAt({ step, closed }: Ladder, rung: number): number {
  return step * (rung - closed);
}

export function costAt({ step, buyCost, sellCost }: Ladder, rung: number): number {
  return step * rung * (rung > 0 ? buyCost : -sellCost);
}

export function distanceAt({ step, ideal }: Ladder, rung: number): number {
  return step * Math.abs(rung - ideal);
}

/** Every rung within the limits, from the lowest up. */
export function stretchesWithin(ladder: Ladder, { low, high, smallest }: ValueLimits): Stretch[] {
  const { closed, step } = ladder;
  const rungOf = (value: number): number => closed + value / step;
  const short = {
    from: Math.ceil(rungOf(low)),
    to: Math.min(Math.floor(rungOf(Math.min(high, -smallest))), Math.ceil(closed) - 1),
  };
  const long = {
    from: Math.max(Math.ceil(rungOf(Math.max(low, smallest))), Math.floor(closed) + 1),
    to: Math.floor(rungOf(high)),
  };
  const nothing = low <= 0 && high >= 0 ? [{ from: closed, to: closed }] : [];
  return [...splitByTradeSide(ladder, short), ...nothing, ...splitByTradeSide(ladder, long)].filter(isOccupied);
}

/** The nearest rung on each side of the target, and all that are at most `reach` further off than the nearest of all. */
export function stretchesNearTarget(ladder: Ladder, stretches: readonly Stretch[], reach: number): Stretch[] {
  const { ideal, step } = ladder;
  const below = stretches.findLast(({ from }) => from <= ideal);
  const above = stretches.find(({ to }) => to >= ideal);
  const radius = (leastDistance(ladder, stretches) + reach) / step;
  const low = Math.min(ideal - radius, below ? clamp(Math.floor(ideal), below.from, below.to) : Infinity);
  const high = Math.max(ideal + radius, above ? clamp(Math.ceil(ideal), above.from, above.to) : -Infinity);
  return stretches
    .filter(({ from, to }) => to >= low && from <= high)
    .map(({ from, to }) => ({ from: clamp(Math.ceil(low), from, to), to: clamp(Math.floor(high), from, to) }));
}

export function leastDistance(ladder: Ladder, stretches: readonly Stretch[]): number {
  return Math.min(...stretches.map(({ from, to }) => distanceAt(ladder, clamp(Math.round(ladder.ideal), from, to))));
}

function splitByTradeSide({ buyCost, sellCost }: Ladder, { from, to }: Stretch): Stretch[] {
  if (buyCost === 0 && sellCost === 0) return [{ from, to }];
  return [
    { from, to: Math.min(to, 0) },
    { from: Math.max(from, 1), to },
  ];
}

function isOccupied({ from, to }: Stretch): boolean {
  return from <= to;
}
