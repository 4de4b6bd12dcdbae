import type { Problem, Term } from '../problem/problem.ts';

/** The row number under which terms of the expected return are listed. */
export const RETURN_ROW = -1;

/** One variable's terms, as a linked list, so that a draft extends the problem's own without copying them. */
export interface TermList {
  row: number;
  slope: number;
  /** -Infinity for a linear term. */
  from: number;
  next: TermList | undefined;
}

export interface DraftRow {
  min: number;
  max: number;
  /** When positive, passing a limit by e is allowed, and adds e^2 / softness to the variance. */
  softness: number;
  /** The value of its hinges when every variable is zero. */
  atZero: number;
}

/**
 * The convex part of a problem, open to temporary changes: a search tightens it for one node, solves, and resets it.
 * Variables are the securities, then any riskless helpers.
 */
export class Draft {
  readonly problem: Problem;
  /** A typical variance, for scaling rows that stand for risk. */
  readonly varianceUnit: number;
  readonly lower: number[];
  readonly upper: number[];
  readonly terms: (TermList | undefined)[];
  /** Adds curvature x^2 to the variance. It may be negative, while the whole stays convex. */
  readonly curvature: Float64Array;
  /** Adds bulge |x| (bulgeEnd - |x|) to the variance while |x| < bulgeEnd. */
  readonly bulge: Float64Array;
  readonly bulgeEnd: Float64Array;
  readonly rows: DraftRow[] = [];
  returnAtZero = 0;
  variables: number;
  termCount = 0;
  /** The most breakpoints that the variables can have between them. */
  kinkCount = 0;
  private readonly base: { terms: (TermList | undefined)[]; termCount: number; kinkCount: number };

  constructor(problem: Problem, varianceUnit: number) {
    const size = problem.risk.size;
    this.problem = problem;
    this.varianceUnit = varianceUnit;
    this.variables = size;
    this.lower = Array.from(problem.lower);
    this.upper = Array.from(problem.upper);
    this.terms = Array.from({ length: size }, () => undefined);
    this.curvature = new Float64Array(size);
    this.bulge = new Float64Array(size);
    this.bulgeEnd = new Float64Array(size);
    this.addTerms(RETURN_ROW, problem.costs, -1);
    for (const { terms, min, max } of problem.rows) {
      // The solver's tolerances assume rows of about unit size.
      const scale = terms.reduce((largest, { slope }) => Math.max(largest, Math.abs(slope)), 0) || 1;
      this.addTerms(this.addRow(min / scale, max / scale), terms, 1 / scale);
    }
    this.base = { terms: [...this.terms], termCount: this.termCount, kinkCount: this.kinkCount };
  }

  reset(): void {
    const { lower, upper, rows } = this.problem;
    this.variables = lower.length;
    for (let i = 0; i < lower.length; i++) {
      this.lower[i] = lower[i];
      this.upper[i] = upper[i];
      this.terms[i] = this.base.terms[i];
    }
    while (this.rows.length > rows.length) this.rows.pop();
    this.termCount = this.base.termCount;
    this.kinkCount = this.base.kinkCount;
    this.curvature.fill(0);
    this.bulge.fill(0);
  }

  tighten(variable: number, lower: number, upper: number): void {
    if (lower > this.lower[variable]) this.lower[variable] = lower;
    if (upper < this.upper[variable]) this.upper[variable] = upper;
  }

  addVariable(lower: number, upper: number): number {
    this.lower[this.variables] = lower;
    this.upper[this.variables] = upper;
    this.terms[this.variables] = undefined;
    return this.variables++;
  }

  /** Warm starts match rows and helpers by number, so add the same ones in the same order after each reset. */
  addRow(min: number, max: number, softness = 0): number {
    return this.rows.push({ min, max, softness, atZero: 0 }) - 1;
  }

  /** Adds slope x, or slope max(0, x - from), to a row added since the last reset. */
  addTerm(row: number, variable: number, slope: number, from = -Infinity): void {
    this.terms[variable] = { row, slope, from, next: this.terms[variable] };
    this.termCount++;
    if (from === -Infinity) return;
    this.kinkCount++;
    const atZero = slope * Math.max(0, -from);
    if (row === RETURN_ROW) this.returnAtZero += atZero;
    else this.rows[row].atZero += atZero;
  }

  /** Adds slope |x| to a row. */
  addMagnitude(row: number, variable: number, slope: number): void {
    const mayBeShort = this.lower[variable] < 0;
    this.addTerm(row, variable, mayBeShort ? -slope : slope);
    if (mayBeShort) this.addTerm(row, variable, 2 * slope, 0);
  }

  addBulge(security: number, bulge: number, end: number): void {
    this.bulge[security] = bulge;
    this.bulgeEnd[security] = end;
    this.kinkCount += 3;
  }

  /** What the curvature and the bulge add to the variance at this weight. */
  extraVariance(security: number, weight: number): number {
    const size = Math.abs(weight);
    return (
      size * (this.curvature[security] * size + this.bulge[security] * Math.max(0, this.bulgeEnd[security] - size))
    );
  }

  private addTerms(row: number, terms: readonly Term[], factor: number): void {
    for (const { security, slope, from } of terms) this.addTerm(row, security, factor * slope, from);
  }
}
