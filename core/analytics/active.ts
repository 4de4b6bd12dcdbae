import type { Model } from '../estimation/model.ts';
import { varianceOf } from '../risk/risk-model.ts';
import type { Universe } from '../universe/types.ts';
import { dot } from '../vectors.ts';

export interface ActiveFigures {
  activeReturn: number;
  trackingError: number;
  informationRatio: number | null;
}

/** Below this, tracking error is rounding, and a ratio over it means nothing. */
const LEAST_TRACKING_ERROR = 1e-8;

/** Nothing without a benchmark. */
export function activeFigures(
  { benchmark }: Universe,
  { risk, expectedReturns }: Model,
  weights: Float64Array,
): ActiveFigures | undefined {
  if (!benchmark) return undefined;
  const activeReturn = dot(expectedReturns, weights) - dot(expectedReturns, benchmark);
  const trackingError = Math.sqrt(varianceOf(risk, weights, benchmark));
  return {
    activeReturn,
    trackingError,
    informationRatio: trackingError > LEAST_TRACKING_ERROR ? activeReturn / trackingError : null,
  };
}
