import type { Constraints, DiscreteConstraint, Term, TradeLimits } from '../../problem/problem.ts';
import { BASIS_POINTS } from './ladder.ts';
import { constant, minus, not, plus, times, total, type Linear } from './linear.ts';
import type { Position } from './position.ts';
import type { Programme } from './programme.ts';

/** In basis points: a twentieth of what `checkRules` forgives, so that a position exactly at its limit is allowed. */
export const ROUNDING = 5e-7;

type Discrete<Kind> = Extract<DiscreteConstraint, { kind: Kind }>;

/** States a mandate's constraints on final positions. A weight w becomes the value w x NAV, with NAV after costs. */
export class Requirements {
  private readonly programme: Programme;
  private readonly positions: Position[];
  private readonly nav: Linear;
  private readonly margin: number;

  /** Every limit is made to hold even if NAV turns out higher or lower by `margin`. */
  constructor(programme: Programme, positions: Position[], nav: Linear, margin: number) {
    this.programme = programme;
    this.positions = positions;
    this.nav = nav;
    this.margin = margin;
  }

  impose({ lower, upper, rows, discrete, trades }: Constraints): void {
    this.positions.forEach(({ value }, security) => this.between(value, lower[security], upper[security]));
    for (const { terms, min, max } of rows) this.between(total(terms.map((term) => this.termValue(term))), min, max);
    for (const constraint of discrete) this.imposeDiscrete(constraint);
    if (trades) this.limitTrading(trades);
  }

  /** These are over NAV before trading. The limits on each single trade have already chosen its stretches. */
  private limitTrading({ turnover, cost, count }: TradeLimits): void {
    const limit = (part: 'tradeSize' | 'cost' | 'traded', most: number): void => {
      if (most === Infinity) return;
      this.programme.atMost(total(this.positions.map((position) => position[part])), constant(most));
    };
    const money = (share: number): number => share * (BASIS_POINTS - this.margin) + ROUNDING;
    limit('tradeSize', money(2 * turnover));
    limit('cost', money(cost));
    limit('traded', count);
  }

  private imposeDiscrete(constraint: DiscreteConstraint): void {
    switch (constraint.kind) {
      case 'count':
        return this.limitCount(constraint);
      case 'minimum':
        return this.limitSizes(constraint);
      case 'requires':
        return this.programme.atMost(this.positions[constraint.security].held, this.positions[constraint.needs].held);
      case 'threshold':
        return this.limitConcentration(constraint);
      case 'fees':
        // Each position's cost already carries its fee.
        return;
      default:
        return constraint satisfies never;
    }
  }

  private limitCount({ members, min, max }: Discrete<'count'>): void {
    const names = total(members.map((security) => this.positions[security].held));
    this.programme.atMost(constant(min), names);
    this.programme.atMost(names, constant(Math.min(max, members.length)));
  }

  private limitSizes({ members, weight }: Discrete<'minimum'>): void {
    const smallest = this.floor(weight);
    for (const security of members) this.programme.atMost(smallest, this.positions[security].sizeOr(smallest.most));
  }

  private limitConcentration({ groups, threshold, cap, total: limit }: Discrete<'threshold'>): void {
    const values = groups.map((members) => total(members.map((security) => this.positions[security].value)));
    const counted = values.map((value) => this.countedAbove(value, this.ceiling(threshold), this.ceiling(cap).most));
    this.between(total(counted), -Infinity, limit);
  }

  /** At least the whole of `value` if that is above the threshold, and otherwise at least zero. */
  private countedAbove(value: Linear, threshold: Linear, cap: number): Linear {
    const most = Math.min(value.most, cap);
    if (most <= Math.max(0, threshold.least)) return constant(0);
    if (value.least > threshold.most) return value;
    const above = this.programme.switch(most);
    const counted = this.programme.real(0, most);
    this.programme.atMost(value, plus(threshold, times(most - threshold.least, above)));
    this.programme.atMost(minus(value, times(threshold.most, not(above))), counted);
    return counted;
  }

  /** A hinge is only bounded from below, which is enough because a row's limit always presses it down. */
  private termValue({ security, slope, from, below }: Term): Linear {
    const { value } = this.positions[security];
    const bend = from ?? below;
    if (bend === undefined) return times(slope, value);
    const excess = times(from === undefined ? -1 : 1, minus(value, times(bend, this.nav)));
    const hinge = this.programme.real(0, Math.max(0, excess.most));
    this.programme.atMost(excess, hinge);
    return times(slope, hinge);
  }

  private between(value: Linear, min: number, max: number): void {
    if (min > -Infinity) this.programme.atMost(this.floor(min), value);
    if (max < Infinity) this.programme.atMost(value, this.ceiling(max));
  }

  private ceiling(weight: number): Linear {
    return plus(times(weight, this.nav), constant(ROUNDING - Math.abs(weight) * this.margin));
  }

  private floor(weight: number): Linear {
    return times(-1, this.ceiling(-weight));
  }
}
