import { indices } from '../vectors.ts';
import type { Constraints, DiscreteConstraint, Row } from './problem.ts';

/** Collects what each rule asks for. With nothing added, a portfolio is long-only and fully invested. */
export class ConstraintBuilder {
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly shortable: Uint8Array;
  private readonly rows: Row[] = [];
  private readonly discrete: DiscreteConstraint[] = [];
  private cash?: { min: number; max: number };

  constructor(size: number) {
    this.lower = new Float64Array(size).fill(-Infinity);
    this.upper = new Float64Array(size).fill(Infinity);
    this.shortable = new Uint8Array(size);
  }

  /** Lifts the default floor of zero. The caller sets another with `limitTotal`. */
  allowShort(security: number): void {
    this.shortable[security] = 1;
  }

  /** Limits the total weight of some securities. */
  limitTotal(members: readonly number[], min = -Infinity, max = Infinity): void {
    if (members.length === 1) {
      const [security] = members;
      this.lower[security] = Math.max(this.lower[security], min);
      this.upper[security] = Math.min(this.upper[security], max);
    } else {
      this.rows.push(totalRow(members, min, max));
    }
  }

  limitCash(min = 0, max = Infinity): void {
    this.cash = { min: Math.max(min, this.cash?.min ?? min), max: Math.min(max, this.cash?.max ?? max) };
  }

  addDiscrete(constraint: DiscreteConstraint): void {
    this.discrete.push(constraint);
  }

  /** The budget is the first row. */
  build(): Constraints {
    const { min, max } = this.cash ?? { min: 0, max: 0 };
    return {
      lower: this.lower.map((bound, security) => (this.shortable[security] ? bound : Math.max(bound, 0))),
      upper: this.upper,
      rows: [totalRow(indices(this.lower.length), 1 - max, 1 - min), ...this.rows],
      discrete: this.discrete,
    };
  }
}

function totalRow(members: readonly number[], min: number, max: number): Row {
  return { terms: members.map((security) => ({ security, slope: 1 })), min, max };
}
