import type { Problem } from '../problem/problem.ts';
import { covariancesWith, variances, type RiskModel } from '../risk/risk-model.ts';
import { dot, largestMagnitude, sum } from '../vectors.ts';

/** A list of securities, or of amounts for them, that is filled and refilled without allocating. */
export class SecurityList {
  readonly securities: Int32Array;
  readonly amounts: Float64Array;
  count = 0;

  constructor(capacity: number) {
    this.securities = new Int32Array(capacity);
    this.amounts = new Float64Array(capacity);
  }

  push(security: number, amount: number): void {
    this.securities[this.count] = security;
    this.amounts[this.count++] = amount;
  }
}

/** Risk and return in units that make both about 1, so that the solver's tolerances suit data of any scale. */
export class ScaledModel {
  readonly risk: RiskModel;
  readonly varianceUnit: number;
  readonly returnUnit: number;
  /** Cb and b'Cb, scaled: active variance is x'Cx - 2 x'Cb + b'Cb. Either may change between traces. */
  readonly benchmarkPull: Float64Array;
  benchmarkVariance: number;
  private readonly exposure: Float64Array;

  constructor({ risk, benchmark, expectedReturns, costs }: Problem) {
    this.risk = risk;
    this.varianceUnit = sum(variances(risk)) / risk.size || 1;
    this.returnUnit =
      Math.max(largestMagnitude(expectedReturns), largestMagnitude(costs.map(({ slope }) => slope))) || 1;
    this.benchmarkPull = benchmark
      ? covariancesWith(risk, benchmark).map((value) => value / this.varianceUnit)
      : new Float64Array(risk.size);
    this.benchmarkVariance = benchmark ? dot(benchmark, this.benchmarkPull) : 0;
    this.exposure = new Float64Array(risk.kind === 'factor' ? risk.factors : 0);
  }

  /** Sets the amounts of `targets` to their entries of Cx, where x is `sources`. Both lists are short beside C. */
  multiply(sources: SecurityList, targets: SecurityList, targetOf: Int32Array): void {
    const { risk } = this;
    if (risk.kind === 'dense')
      return multiplyDense(risk.covariance, risk.size, 1 / this.varianceUnit, sources, targets);
    const { loadings, factors, specific } = risk;
    const exposure = this.exposure.fill(0);
    for (let s = 0; s < sources.count; s++) {
      const row = sources.securities[s] * factors;
      const amount = sources.amounts[s] / this.varianceUnit;
      for (let f = 0; f < factors; f++) exposure[f] += amount * loadings[row + f];
    }
    for (let t = 0; t < targets.count; t++) {
      const row = targets.securities[t] * factors;
      let total = 0;
      for (let f = 0; f < factors; f++) total += loadings[row + f] * exposure[f];
      targets.amounts[t] = total;
    }
    for (let s = 0; s < sources.count; s++) {
      const security = sources.securities[s];
      targets.amounts[targetOf[security]] += (specific[security] * sources.amounts[s]) / this.varianceUnit;
    }
  }
}

/** The solver's hottest loop. Four columns at a time, so that each target is read and written a quarter as often. */
function multiplyDense(
  matrix: Float64Array,
  size: number,
  scale: number,
  sources: SecurityList,
  targets: SecurityList,
): void {
  const { securities: from, amounts } = sources;
  const { securities: to, amounts: out, count } = targets;
  for (let t = 0; t < count; t++) out[t] = 0;
  let s = 0;
  for (; s + 4 <= sources.count; s += 4) {
    const row0 = from[s] * size;
    const row1 = from[s + 1] * size;
    const row2 = from[s + 2] * size;
    const row3 = from[s + 3] * size;
    const a0 = scale * amounts[s];
    const a1 = scale * amounts[s + 1];
    const a2 = scale * amounts[s + 2];
    const a3 = scale * amounts[s + 3];
    for (let t = 0; t < count; t++) {
      const j = to[t];
      // `| 0` tells the compiler that an index cannot overflow, which spares a check on each.
      out[t] +=
        a0 * matrix[(row0 + j) | 0] +
        a1 * matrix[(row1 + j) | 0] +
        (a2 * matrix[(row2 + j) | 0] + a3 * matrix[(row3 + j) | 0]);
    }
  }
  for (; s < sources.count; s++) {
    const row = from[s] * size;
    const amount = scale * amounts[s];
    for (let t = 0; t < count; t++) out[t] += amount * matrix[(row + to[t]) | 0];
  }
}
