import { flat } from '../../frontier/arc.ts';
import { withCapAsRisk } from '../../problem/caps.ts';
import type { Cap, Problem } from '../../problem/problem.ts';
import { CappedExplorer } from '../caps/capped-explorer.ts';
import type { SearchNode } from '../node.ts';
import type { Aim, Search, Steps } from '../search.ts';
import { seedsFrom } from './seeds.ts';

/** Most discrete problems this small are proved before heuristics could help. */
const FIRST_NODES = 20;
const DIVE_MILLISECONDS = 40;
const PRICES = [1, 0.75, 0.5, 0];
/** Tangents and chords spent on an envelope that a heuristic proposes. */
const STEPS_A_SEED = 12;

/** The one method under a side cap. Unless it `proves`, it ends with the envelopes that heuristics propose. */
export function* capped(search: Search, cap: Cap, proves: boolean): Steps {
  const { rulebook, open, problem } = search;
  if (!rulebook.root) return;
  const explorer = new CappedExplorer(search, rulebook.root, cap);
  const descend = function* (mostNodes: number): Steps {
    for (let count = 0; count < mostNodes && !open.isEmpty; count++) {
      const stack = [open.take()?.node ?? []].flat();
      const deadline = performance.now() + DIVE_MILLISECONDS;
      for (let left = open.waiting / 8; left >= 0 && stack.length > 0 && performance.now() < deadline; left--) {
        stack.push(...stack.splice(-1).flatMap((node) => explorer.expand(node)));
      }
      open.add(stack);
      yield;
    }
  };
  if (problem.discrete.length === 0) return yield* descend(Infinity);
  yield* descend(FIRST_NODES);
  for (const kindred of kindredProblems(problem, cap)) {
    if (open.isEmpty) return;
    for (const { envelope } of yield* seedsFrom(kindred, openReturns(search), search.random.below(2 ** 30))) {
      let nodes: SearchNode[] = search.root().map((root) => ({ ...root, domains: envelope }));
      for (let step = 0; step < STEPS_A_SEED && nodes.length > 0; step++, yield) nodes = explorer.expand(nodes[0]);
    }
  }
  if (proves) yield* descend(Infinity);
}

/** The problem with the cap priced into its risk, from the cap alone to no cap at all. */
function kindredProblems(problem: Problem, cap: Cap): Problem[] {
  if (cap.measure === 'weights') return [withCapAsRisk(problem, cap), problem];
  return PRICES.map((price) => ({
    ...problem,
    benchmark: cap.centre.map((weight, i) => price * weight + (1 - price) * (problem.benchmark?.[i] ?? 0)),
  }));
}

function openReturns(search: Search): Aim {
  const span = search.openSpan();
  const scope = span ? [flat(span.reachesBottom ? -Infinity : span.low, span.high, Infinity)] : [];
  const wanted = search.incumbent.ceiling.map(({ low, high }) => flat(low, high, Infinity));
  return { scope: () => (span && span.high > span.low ? scope : wanted) };
}
