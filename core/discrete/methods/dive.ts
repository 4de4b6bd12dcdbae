import { copyStart, type WarmStart } from '../../convex/corner.ts';
import { flat, type Parabola } from '../../frontier/arc.ts';
import type { Find } from '../incumbent.ts';
import { portfolioAt } from '../relaxer.ts';
import type { Search } from '../search.ts';
import type { Domains } from '../switches.ts';

/** The target that any return meets. */
export const LEAST_RISK = -Number.MAX_VALUE;

/** A ceiling that asks for one return alone. */
export function pointCeiling({ explorer }: Search, target: number): Parabola[] {
  return pointScope(target, explorer.relaxer.margin.sliver, Infinity);
}

export function pointScope(target: number, width: number, variance: number): Parabola[] {
  return [flat(target === LEAST_RISK ? -Infinity : target - width, target, variance)];
}

/**
 * A point heuristic: solve the relaxation at a target return, mend the broken rule by guesswork, and solve again
 * until none is broken. It never goes back, so it may find nothing.
 */
export function* dive(
  search: Search,
  from: Domains,
  target: number,
  atOnce: boolean,
  start?: WarmStart,
): Generator<void, Find | undefined> {
  const { rulebook, explorer } = search;
  const domains = from.slice();
  const weights = new Float64Array(search.problem.risk.size);
  while (rulebook.propagate(domains)) {
    if (rulebook.isEnvelope(domains)) return { envelope: domains, start };
    const corners = explorer.relaxer.trace(domains, start, pointCeiling(search, target));
    if (corners.length === 0) break;
    start = copyStart(portfolioAt(corners, target, weights));
    const before = domains.slice();
    if (!rulebook.round(weights, domains, atOnce)) {
      const envelope = rulebook.envelopeOf(weights, domains);
      return envelope && { envelope, start };
    }
    if (domains.every((states, at) => states === before[at])) break;
    yield;
  }
  return undefined;
}
