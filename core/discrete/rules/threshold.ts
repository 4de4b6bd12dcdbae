import type { Draft } from '../../convex/draft.ts';
import type { DiscreteConstraint } from '../../problem/problem.ts';
import { sumAt } from '../../vectors.ts';
import { isOpen, REST, UP, type Domains, type Split, type Switchboard } from '../switches.ts';
import type { DiscreteRule, Propagation } from './discrete-rule.ts';

const ROUNDING = 1e-11;

type Limits = Extract<DiscreteConstraint, { kind: 'threshold' }>;

/** The groups above a threshold, counted whole, stay within a total: 5/10/40 and its kin. The cap is a linear rule. */
export class Threshold implements DiscreteRule {
  private readonly board: Switchboard;
  private readonly limits: Limits;
  private readonly switches: number[];

  constructor(board: Switchboard, limits: Limits) {
    this.board = board;
    this.limits = limits;
    this.switches = limits.groups.map((members) => board.threshold(members, limits.threshold));
  }

  propagate(domains: Domains): Propagation {
    const { threshold, total } = this.limits;
    const room = total - threshold * this.countUp(domains);
    if (room < -ROUNDING) return 'broken';
    // A group that is up at the threshold itself may as well rest, so one more needs room beyond it.
    if (room > threshold + ROUNDING || !this.switches.some((at) => isOpen(domains[at]))) return 'settled';
    for (const at of this.switches) if (isOpen(domains[at])) domains[at] = REST;
    return 'narrowed';
  }

  /** A group that is up counts its weight. An open one counts the chord from nothing at the threshold to its cap. */
  relax(domains: Domains, draft: Draft): void {
    const { threshold, cap, total, groups } = this.limits;
    const row = draft.addRow(-Infinity, total - threshold * this.countUp(domains));
    for (let k = 0; k < groups.length; k++) {
      const states = domains[this.switches[k]];
      const most = Math.min(cap, total, sumAt(draft.upper, groups[k]));
      const slope = states === UP ? 1 : states === REST || most <= threshold + ROUNDING ? 0 : most / (most - threshold);
      if (groups[k].length > 1) {
        const excess = this.addExcess(groups[k], states, draft);
        if (slope > 0) draft.addTerm(row, excess, slope);
        else draft.tighten(excess, 0, 0);
      } else {
        draft.tighten(groups[k][0], states === UP ? threshold : -Infinity, slope > 0 ? Infinity : threshold);
        if (slope > 0) draft.addTerm(row, groups[k][0], slope, threshold);
      }
    }
  }

  /** Branches on the open group that is furthest from both the threshold and the cap. */
  breach(weights: Float64Array, domains: Domains): Split | undefined {
    const { threshold, cap, total } = this.limits;
    let counted = 0;
    let worst = -1;
    let worstDoubt = -Infinity;
    for (const at of this.switches) {
      if (domains[at] === REST || this.board.stateOf(at, weights) === REST) continue;
      const excess = this.board.offset(at, weights);
      const doubt = excess * (cap - threshold - excess);
      counted += threshold + excess;
      if (isOpen(domains[at]) && doubt > worstDoubt) [worst, worstDoubt] = [at, doubt];
    }
    if (counted <= total + ROUNDING || worst < 0) return undefined;
    return { at: worst, states: 2 * this.board.offset(worst, weights) > cap - threshold ? UP : REST };
  }

  admits(weights: Float64Array, envelope: Domains): boolean {
    let counted = 0;
    for (const at of this.switches)
      if (envelope[at] === UP) counted += this.limits.threshold + this.board.offset(at, weights);
    return counted <= this.limits.total + ROUNDING;
  }

  /** At once, the largest groups share the total and the others are capped. Otherwise the smallest is capped. */
  round(weights: Float64Array, domains: Domains, atOnce: boolean): void {
    const { threshold, total } = this.limits;
    const excess = (at: number): number => this.board.offset(at, weights);
    const open = this.switches.filter((at) => isOpen(domains[at])).sort((a, b) => excess(b) - excess(a));
    const above = open.filter((at) => this.board.stateOf(at, weights) === UP);
    if (!atOnce) return void (domains[above[above.length - 1]] = REST);
    let room = total - threshold * this.countUp(domains);
    for (const at of open) {
      room -= threshold + Math.max(0, excess(at)) / 2;
      domains[at] = room >= 0 && above.includes(at) ? UP : REST;
    }
  }

  private countUp(domains: Domains): number {
    let count = 0;
    for (const at of this.switches) if (domains[at] === UP) count++;
    return count;
  }

  /** A helper that is at least a group's weight above the threshold, and equal to it once the group is up. */
  private addExcess(members: readonly number[], states: number, draft: Draft): number {
    const { threshold, cap } = this.limits;
    const excess = draft.addVariable(0, cap - threshold);
    const row = draft.addRow(states === UP ? threshold : -Infinity, threshold);
    for (const security of members) draft.addTerm(row, security, 1);
    draft.addTerm(row, excess, -1);
    return excess;
  }
}
