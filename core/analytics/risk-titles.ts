import type { RiskBasis } from '../objectives/risk-basis.ts';

/** What the standard deviation is called on each basis. The two blends measure it from a share of the benchmark. */
export const RISK_TITLES: Record<NonNullable<RiskBasis['risk']>, string> = {
  total: 'Risk',
  active: 'Tracking error',
  'total-plus-tracking': 'Blended risk',
  regret: 'Regret risk',
};
