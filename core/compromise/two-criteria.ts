import type { Compromise } from '../objectives/compromise.ts';
import { endsOf } from '../objectives/ideal-point.ts';
import type { Objective } from '../objectives/registry.ts';
import type { Problem } from '../problem/problem.ts';
import { aimOf, searchBest, type Best } from '../solve/best.ts';
import { proofOf, run, withTimeLeft, type Outcome, type RunOptions } from '../solve/run.ts';
import type { Inputs } from '../solve/types.ts';

/** Of the time that is left, for each end. */
const END_SHARE = 0.25;
/** Variances within this share of each other are the same. */
const TIE = 1e-8;

export function needsEnds(objective: Objective): objective is Compromise {
  return objective.kind === 'compromise' && objective.unitFactor === undefined && !('ends' in objective);
}

/**
 * Finds the frontier's two ends and then, with the scale fixed by them, the compromise. That proves three places
 * rather than the whole frontier. The answer is proved only if the ends are too.
 */
export async function searchCompromise(
  asked: Compromise,
  inputs: Inputs,
  problem: Problem,
  { onBest, ...options }: RunOptions & { onBest?(best: Best): void },
): Promise<Best> {
  const begun = performance.now();
  let known = options.known ?? [];
  const found: Outcome[] = [];
  for (const kind of ['min-risk', 'max-return'] as const) {
    const outcome = await searchEnd(problem, kind, withTimeLeft({ ...options, known }, begun), END_SHARE);
    found.push(outcome);
    known = [...known, ...outcome.segments];
    if (found[0].segments.length === 0) {
      const { status, gap } = proofOf(outcome.unproved, 0);
      return { status: status === 'optimal' ? 'infeasible' : 'unknown', gap, outcome };
    }
  }
  const places = found.flatMap(({ segments }) => segments.flatMap(({ from, to }) => [from, to]));
  const least = places.reduce((best, place) => (place.variance < best.variance * (1 - TIE) ? place : best));
  const objective = { ...asked, ends: endsOf(least, found[1].segments.at(-1)?.to ?? found[0].segments.at(-1)!.to) };
  const unproved = found.flatMap((outcome) => outcome.unproved);
  const withEnds = (best: Best): Best => ({
    ...best,
    objective,
    status: best.status === 'optimal' ? proofOf(unproved, 0).status : best.status,
    gap: Math.max(best.gap, proofOf(unproved, 0).gap),
  });
  const settings = {
    ...withTimeLeft(options, begun),
    known,
    onBest: onBest && ((best: Best) => onBest(withEnds(best))),
  };
  return withEnds(await searchBest({ ...inputs, mandate: { ...inputs.mandate, objective } }, problem, settings));
}

/** One end of a frontier, in a share of the time; or in more, if that finds no portfolio at all. */
export async function searchEnd(
  problem: Problem,
  kind: 'min-risk' | 'max-return',
  options: RunOptions,
  share: number,
): Promise<Outcome> {
  const begun = performance.now();
  const timeLimitSeconds = share * withTimeLeft(options, begun).timeLimitSeconds!;
  const outcome = await run(problem, aimOf({ kind }), { ...options, timeLimitSeconds });
  if (outcome.segments.length === 0)
    return outcome.unproved.length === 0 ? outcome : run(problem, aimOf({ kind }), withTimeLeft(options, begun));
  const mayTie = kind === 'min-risk' && problem.discrete.length > 0 && outcome.unproved.length === 0;
  return mayTie ? bestOfTies(problem, outcome, withTimeLeft({ ...options, timeLimitSeconds }, begun)) : outcome;
}

/** Several choices of names can share the least risk, and only the one with the highest return is on the frontier. */
async function bestOfTies(problem: Problem, { segments: known }: Outcome, options: RunOptions): Promise<Outcome> {
  const limit = known[0].from.variance * (1 + TIE);
  const outcome = await run(problem, aimOf({ kind: 'max-return', maxRisk: Math.sqrt(limit) }), { ...options, known });
  const last = outcome.segments.findLastIndex(({ from }) => from.variance <= limit);
  return { ...outcome, segments: last < 0 ? known : outcome.segments.slice(last) };
}
