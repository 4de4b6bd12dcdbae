import { copyStart, type WarmStart } from '../../convex/corner.ts';
import type { Segment } from '../../frontier/segment.ts';
import { covariancesWith, variances } from '../../risk/risk-model.ts';
import { dot, indices } from '../../vectors.ts';
import type { Find } from '../incumbent.ts';
import type { Search, Steps } from '../search.ts';
import { DOWN, isOn, isOpen, keyOf, ON, REST, UP, type Domains } from '../switches.ts';

const LEAVERS = 12;
const ENTRANTS = 5;
const MOST_REMEMBERED = 100_000;

/** A switch to turn on, and how much that should gain. */
interface Entrant {
  at: number;
  states: number;
  gain: number;
}

/** Local search: adds, drops and swaps names in the incumbent's envelopes until none improves. */
export class Swaps {
  private readonly search: Search;
  private readonly root: Domains;
  private readonly ownVariances: Float64Array;
  private readonly polished = new WeakSet<Segment>();
  private readonly tried = new Set<string>();

  constructor(search: Search, root: Domains) {
    this.search = search;
    this.root = root;
    this.ownVariances = variances(search.problem.risk);
  }

  *polish(): Steps {
    for (let source = this.nextSource(); source; source = this.nextSource()) {
      this.polished.add(source);
      if (source.start) yield* this.tryNeighbours(source.envelope, source.start);
    }
  }

  private nextSource(): (Segment & Find) | undefined {
    const { chain } = this.search.incumbent;
    const span = this.search.openSpan();
    const waiting = chain.filter(
      ({ source, low, high }) => span && source && high >= span.low && low <= span.high && !this.polished.has(source),
    );
    return waiting[this.search.random.below(waiting.length)]?.source;
  }

  private *tryNeighbours(envelope: Domains, start: WarmStart): Steps {
    const { board } = this.search.rulebook;
    const size = (at: number): number => Math.abs(board.offset(at, start.weights)) - board.switches[at].least;
    const leavers = indices(envelope.length).filter((at) => isOn(envelope[at]) && isOpen(this.root[at]));
    this.tryEntrants(envelope, start, -1);
    for (const leaver of leavers.sort((a, b) => size(a) - size(b)).slice(0, LEAVERS)) {
      const without = envelope.with(leaver, REST);
      this.attempt(without, start);
      // Who should enter depends on the hole that the leaver makes.
      const [corner] = this.search.explorer.relaxer.trace(without, start, []);
      this.tryEntrants(without, corner ? copyStart(corner) : start, leaver);
      yield;
    }
  }

  private tryEntrants(envelope: Domains, start: WarmStart, leaver: number): void {
    const { switches } = this.search.rulebook.board;
    const entrants = this.entrants(envelope, start).filter(({ at }) => at !== leaver);
    for (const kind of leaver < 0 ? new Set(switches.map(({ kind }) => kind)) : [switches[leaver].kind]) {
      const best = entrants.filter(({ at }) => switches[at].kind === kind).sort((a, b) => b.gain - a.gain);
      for (const { at, states } of best.slice(0, ENTRANTS)) this.attempt(envelope.with(at, states), start);
    }
  }

  /** Ranks resting switches by the fall in V / 2 - t E from moving into them, pro rata, out of the portfolio. */
  private entrants(envelope: Domains, start: WarmStart): Entrant[] {
    const { problem, rulebook, explorer } = this.search;
    const { model } = explorer.relaxer.tracer;
    const weights = start.weights.subarray(0, problem.risk.size);
    const pull = covariancesWith(problem.risk, weights);
    const reward = explorer.relaxer.tracer.slopeAt(start) / 2;
    const gradient = pull.map(
      (value, i) => value - model.benchmarkPull[i] * model.varianceUnit - reward * problem.expectedReturns[i],
    );
    const [average, variance] = [dot(gradient, weights), dot(pull, weights)];
    const entrants: Entrant[] = [];
    rulebook.board.switches.forEach(({ kind, members, least }, at) => {
      if (envelope[at] !== REST || !isOpen(this.root[at])) return;
      if (kind === 'threshold' && rulebook.board.offset(at, weights) < -1e-9) return;
      const security = members.reduce((a, b) => (gradient[b] < gradient[a] ? b : a));
      const side = this.root[at] & DOWN && (gradient[security] > average || !(this.root[at] & UP)) ? DOWN : UP;
      const slope = (gradient[security] - average) * (side === UP ? 1 : -1);
      const curvature = Math.max(
        this.ownVariances[security] - 2 * pull[security] + variance,
        1e-6 * model.varianceUnit,
      );
      const step = Math.max(least, -slope / curvature, 1e-6);
      entrants.push({
        at,
        states: least > 0 ? side : this.root[at] & ON,
        gain: -step * (slope + (step * curvature) / 2),
      });
    });
    return entrants;
  }

  private attempt(envelope: Domains, start: WarmStart): void {
    if (!this.search.rulebook.propagate(envelope)) return;
    const key = keyOf(envelope);
    if (this.tried.has(key)) return;
    if (this.tried.size >= MOST_REMEMBERED) this.tried.clear();
    this.tried.add(key);
    this.search.incumbent.consider({ envelope, start });
  }
}
