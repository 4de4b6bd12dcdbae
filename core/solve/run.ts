import { convexFrontier, type Memory } from '../convex/convex-frontier.ts';
import { capped } from '../discrete/methods/capped.ts';
import { METHOD_STEPS } from '../discrete/methods/registry.ts';
import { Search, type Aim } from '../discrete/search.ts';
import { withinCaps } from '../frontier/capped.ts';
import { reevaluate } from '../frontier/portfolios.ts';
import type { Segment } from '../frontier/segment.ts';
import { isOwnCap, sideCapOf } from '../problem/caps.ts';
import type { Problem } from '../problem/problem.ts';
import { withCheapestMends } from '../problem/turnover.ts';
import { drive } from './drive.ts';
import {
  DEFAULT_TIME_LIMIT_SECONDS,
  type Proof,
  type Runtime,
  type SearchSettings,
  type UnprovedRange,
} from './types.ts';

const DEFAULT_SEED = 1;
/** Under a side cap the frontier's weights curve, and straight pieces follow it to within these shares of variance. */
const [CURVE_TOLERANCE, POINT_TOLERANCE] = [1e-5, 1e-8];

/** What a search has found. With no segments and nothing unproved, the problem is infeasible. */
export interface Outcome {
  segments: Segment[];
  /** Empty when the problem has no discrete rules or side cap. */
  ideal: Segment[];
  unproved: UnprovedRange[];
  nodes: number;
}

export interface RunOptions extends SearchSettings, Runtime {
  /** Portfolios found earlier. Those that obey this problem's discrete rules are the first incumbent. */
  known?: readonly Segment[];
  memory?: Memory;
  onOutcome?(outcome: Outcome): void;
}

/** Searches until the aim is proved, the time is up or the caller stops it. */
export async function run(problem: Problem, aim: Aim, options: RunOptions): Promise<Outcome> {
  const { method = 'exact', seed = DEFAULT_SEED, threads, onOutcome } = options;
  const begun = performance.now();
  const sideCap = sideCapOf(problem);
  const ownCaps = problem.caps.filter((cap) => isOwnCap(problem, cap));
  const ideal = withinCaps({ ...problem, caps: ownCaps }, convexFrontier(problem, options.memory));
  if ((problem.discrete.length === 0 && !sideCap) || ideal.length === 0)
    return { segments: ideal, ideal: [], unproved: [], nodes: 1 };
  const tolerance = sideCap && (aim.isSingle ? POINT_TOLERANCE : CURVE_TOLERANCE);
  const mended = withCheapestMends(problem);
  const known = [...(options.known ?? []), ...(mended ? convexFrontier(mended) : [])];
  const search = new Search({ ...problem, tolerance }, ideal, aim, seed, known);
  const outcome = (): Outcome => ({
    segments: reevaluate(problem, search.incumbent.segments()),
    ideal,
    unproved: search.unproved(),
    nodes: search.traces,
  });
  const helpers = (threads ?? 1) - 1;
  const steps = sideCap
    ? capped(search, sideCap, method === 'exact')
    : METHOD_STEPS[method](search, () => (helpers > 0 && options.workers?.(helpers)) || []);
  const report = (): boolean => search.incumbent.hasAnswer && (onOutcome?.(outcome()), true);
  await drive(steps, options, begun, onOutcome && report);
  return outcome();
}

export function proofOf(unproved: readonly UnprovedRange[], begun: number): Proof {
  return {
    status: unproved.length === 0 ? 'optimal' : 'stopped',
    gap: unproved.reduce((widest, { gap }) => Math.max(widest, gap), 0),
    seconds: secondsSince(begun),
  };
}

export function secondsSince(begun: number): number {
  return (performance.now() - begun) / 1000;
}

/** The same options with what is left of their time. */
export function withTimeLeft<Options extends SearchSettings>(options: Options, begun: number, atLeast = 0): Options {
  const left = (options.timeLimitSeconds ?? DEFAULT_TIME_LIMIT_SECONDS) - secondsSince(begun);
  return { ...options, timeLimitSeconds: Math.max(atLeast, left) };
}
