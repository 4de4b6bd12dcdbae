import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { dot } from '../vectors.ts';

/** A positive semidefinite covariance matrix, row by row. */
export interface DenseRisk {
  kind: 'dense';
  size: number;
  covariance: Float64Array;
}

/** C = LL' + diag(specific), on uncorrelated factors of unit variance. It is never expanded. */
export interface FactorRisk {
  kind: 'factor';
  size: number;
  factors: number;
  /** L, security by security. */
  loadings: Float64Array;
  specific: Float64Array;
}

/** Plain data, so that it crosses threads and processes as it is. */
export type RiskModel = DenseRisk | FactorRisk;

export function denseRisk(covariance: Float64Array): DenseRisk {
  return { kind: 'dense', size: Math.round(Math.sqrt(covariance.length)), covariance };
}

/** C = BFB' + diag(specific), from exposures B and a positive semidefinite F, each row by row. */
export function factorRisk(
  exposures: Float64Array,
  factorCovariance: Float64Array,
  specific: Float64Array,
): FactorRisk {
  const size = specific.length;
  const factors = exposures.length / size;
  const eigen = new EigenvalueDecomposition(Matrix.from1DArray(factors, factors, factorCovariance), {
    assumeSymmetric: true,
  });
  const root = eigen.eigenvectorMatrix.mulRowVector(
    eigen.realEigenvalues.map((value) => Math.sqrt(Math.max(value, 0))),
  );
  const loadings = Float64Array.from(Matrix.from1DArray(size, factors, exposures).mmul(root).to1DArray());
  return { kind: 'factor', size, factors, loadings, specific };
}

/** Each security's own variance. */
export function variances(risk: RiskModel): Float64Array {
  return new Float64Array(risk.size).map((_, i) => covarianceBetween(risk, i, i));
}

/** One entry of C. */
export function covarianceBetween(risk: RiskModel, i: number, j: number): number {
  if (risk.kind === 'dense') return risk.covariance[i * risk.size + j];
  const { loadings, factors, specific } = risk;
  let total = i === j ? specific[i] : 0;
  for (let f = 0; f < factors; f++) total += loadings[i * factors + f] * loadings[j * factors + f];
  return total;
}

/** Cx: each security's covariance with the portfolio. */
export function covariancesWith(risk: RiskModel, weights: Float64Array): Float64Array {
  if (risk.kind === 'dense') return combineRows(risk.covariance, risk.size, weights);
  const { loadings, factors, specific } = risk;
  const exposure = combineRows(loadings, factors, weights);
  return weights.map((weight, i) => {
    let total = specific[i] * weight;
    for (let f = 0; f < factors; f++) total += loadings[i * factors + f] * exposure[f];
    return total;
  });
}

/** a'Cb. The cost follows the number of names held. */
export function covarianceOf(risk: RiskModel, a: Float64Array, b: Float64Array): number {
  let total = 0;
  if (risk.kind === 'factor') {
    for (let i = 0; i < risk.size; i++) total += risk.specific[i] * a[i] * b[i];
    return total + dot(combineRows(risk.loadings, risk.factors, a), combineRows(risk.loadings, risk.factors, b));
  }
  const { size, covariance } = risk;
  const held: number[] = [];
  for (let j = 0; j < size; j++) if (b[j] !== 0) held.push(j);
  for (let i = 0; i < size; i++) {
    if (a[i] === 0) continue;
    let row = 0;
    for (const j of held) row += covariance[i * size + j] * b[j];
    total += a[i] * row;
  }
  return total;
}

/** x'Cx, or the tracking variance (x - b)'C(x - b) when a benchmark is given. */
export function varianceOf(risk: RiskModel, weights: Float64Array, benchmark?: Float64Array): number {
  const exposed = benchmark ? weights.map((weight, i) => weight - benchmark[i]) : weights;
  return Math.max(0, covarianceOf(risk, exposed, exposed));
}

function combineRows(matrix: Float64Array, width: number, weights: Float64Array): Float64Array {
  const result = new Float64Array(width);
  for (let i = 0; i < weights.length; i++) {
    const weight = weights[i];
    if (weight !== 0) for (let j = 0; j < width; j++) result[j] += weight * matrix[i * width + j];
  }
  return result;
}
