import type { TradeOptions } from '../types.ts';
import { solveCoarseFirst } from './coarse-first.ts';
import { solveProgramme, type Solution, type SolveLimits } from './glpk.ts';
import { BASIS_POINTS, NEGLIGIBLE_DISTANCE, type Candidate, type LotProblem, type Scope } from './lot-problem.ts';
import type { Statement } from './programme.ts';

/** A list within this share of the least possible distance is near enough. */
const GAP = 0.01;
/** Each solve gets this long at first, then four times as long in each further round. */
const FIRST_SECONDS = 0.5;
/** Margins, in units of the worst that rounding to cents can do, for answers that pass the solver but not the rules. */
const MARGINS = [0, 0.1, 1, 10, 100];

const EVERYTHING: Scope = { otherNames: true, reach: Infinity };

/** `none` is a proof that no list exists. */
export type Outcome = Candidate | 'none' | 'unknown';

export interface SearchLimits extends Pick<TradeOptions, 'signal' | 'breathe'> {
  /** On the clock of `performance.now`. */
  deadline: number;
}

/**
 * Finds the compliant lots nearest a target. Most often it is enough to round each position up or down, which is a
 * small programme; the scope widens only as far as it must. Nothing is returned that `accepts` has not passed.
 */
export class LotSearch {
  private readonly problem: LotProblem;
  private readonly accepts: (quantities: Float64Array) => boolean;
  private readonly limits: SearchLimits;

  constructor(problem: LotProblem, accepts: (quantities: Float64Array) => boolean, limits: SearchLimits) {
    this.problem = problem;
    this.accepts = accepts;
    this.limits = limits;
  }

  async nearest(): Promise<Outcome> {
    const open = new Set(this.wideningScopes());
    for (let seconds = FIRST_SECONDS; open.size > 0 && this.secondsLeft() > 0; seconds *= 4) {
      for (const scope of open) {
        const outcome = await this.attempt(scope, seconds);
        if (typeof outcome === 'object') return this.improved(outcome, scope);
        if (outcome === 'none' && scope === EVERYTHING) return 'none';
        if (outcome !== 'unknown') open.delete(scope);
      }
    }
    return 'unknown';
  }

  /** Whether it is proved, quickly, that no list exists. */
  async provesNone(): Promise<boolean> {
    return (await this.attempt(EVERYTHING, FIRST_SECONDS, 1)) === 'none';
  }

  private wideningScopes(): Scope[] {
    const { ladders, target } = this.problem;
    const largestLot = ladders.reduce((most, { step }, i) => (target[i] === 0 ? most : Math.max(most, step)), 0);
    return [
      ...[0, 2 * largestLot, 16 * largestLot, Infinity].map((reach) => ({ otherNames: false, reach })),
      EVERYTHING,
    ];
  }

  /** A nearer list cannot stray further in any one position than this one does in all, so one more scope settles it. */
  private async improved(found: Candidate, scope: Scope): Promise<Candidate> {
    if (found.excess <= Math.max(scope.reach, GAP * found.distance, NEGLIGIBLE_DISTANCE)) return found;
    const other = await this.attempt({ ...scope, reach: found.excess }, FIRST_SECONDS);
    return typeof other === 'object' && other.distance < found.distance ? other : found;
  }

  /** `rejected`: the solver's answers broke a rule by a rounding error, and no margin gave one that did not. */
  private async attempt(scope: Scope, seconds: number, gap = GAP): Promise<Outcome | 'rejected'> {
    for (const margin of MARGINS) {
      if (this.secondsLeft() <= 0) return 'unknown';
      const formulation = this.problem.formulate(scope, margin * this.worstRounding());
      if (!formulation) return 'none';
      const solution = await solveCoarseFirst(formulation.programme, (part) => this.solve(part, { seconds, gap }));
      if (solution.status === 'none' && margin > 0) break;
      if (solution.status !== 'found') return solution.status;
      const candidate = formulation.read(solution.values);
      if (this.accepts(candidate.quantities)) return candidate;
    }
    return 'rejected';
  }

  private async solve(statement: Statement, { seconds, gap }: SolveLimits): Promise<Solution> {
    await this.limits.breathe?.();
    if (this.secondsLeft() <= 0) return { status: 'unknown' };
    return solveProgramme(statement, { seconds: Math.min(seconds, this.secondsLeft()), gap });
  }

  /** In basis points: half a cent on the value and on the cost of every trade, and the solver's own tolerance. */
  private worstRounding(): number {
    const { lines, nav } = this.problem.book;
    return BASIS_POINTS * ((0.01 * lines.length) / nav + 1e-7);
  }

  private secondsLeft(): number {
    return this.limits.signal?.aborted ? 0 : (this.limits.deadline - performance.now()) / 1000;
  }
}
