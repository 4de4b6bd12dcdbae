import type { Model } from '../../estimation/model.ts';
import { variances, type RiskModel } from '../../risk/risk-model.ts';
import { mean } from './statistics.ts';

/**
 * A model of some securities, as a model of them all, so that rules which name the others still make sense. Those must
 * not be held: they get no return, and a typical variance of their own that keeps the solvers' arithmetic sound.
 */
export function widened(model: Model, places: number[], size: number): Model {
  if (places.length === size) return model;
  const { risk, expectedReturns, factors, forecast } = model;
  const spread = (rows: Float64Array, filling = 0): Float64Array => {
    const width = rows.length / places.length;
    const all = new Float64Array(size * width).fill(filling);
    places.forEach((place, k) => all.set(rows.subarray(k * width, (k + 1) * width), place * width));
    return all;
  };
  const typical = mean(variances(risk));
  function widenedRisk(): RiskModel {
    if (risk.kind === 'factor')
      return { ...risk, size, loadings: spread(risk.loadings), specific: spread(risk.specific, typical) };
    const covariance = new Float64Array(size * size);
    for (let i = 0; i < size; i++) covariance[i * size + i] = typical;
    places.forEach((i, a) => places.forEach((j, b) => (covariance[i * size + j] = risk.covariance[a * risk.size + b])));
    return { kind: 'dense', size, covariance };
  }
  return {
    period: model.period,
    notes: model.notes,
    risk: widenedRisk(),
    expectedReturns: spread(expectedReturns),
    factors: factors && { ...factors, exposures: spread(factors.exposures) },
    forecast: forecast && { ...forecast, base: spread(forecast.base), alphas: spread(forecast.alphas) },
  };
}
