import type { RiskModel } from '../risk/risk-model.ts';
import type { Forecast } from '../views/forecast.ts';

/** Risk and expected returns in the universe's order and in one period. */
export interface Model {
  risk: RiskModel;
  expectedReturns: Float64Array;
  /** A factor model's own factors, before `risk` rotates them: exposures security by security, and their covariance. */
  factors?: { names: string[]; exposures: Float64Array; covariance: Float64Array };
  /** The parts of `expectedReturns`, where there are views or implied returns. See `modelFor`. */
  forecast?: Forecast;
  /** "annual" for estimates from a history; "supplied" for tables, which keep their own period. */
  period: 'annual' | 'supplied';
  /** What was estimated and how, in sentences for the user. */
  notes: string[];
}
