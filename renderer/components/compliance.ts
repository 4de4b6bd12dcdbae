import type { ComplianceStatus, RuleCheck } from '../../core/mandate/check.ts';
import { decimal, percent, quantity } from '../format.ts';
import type { Tone } from './tones.ts';

export const COMPLIANCE: Record<ComplianceStatus, { word: string; tone: Tone }> = {
  compliant: { word: 'Compliant', tone: 'good' },
  breach: { word: 'Breach', tone: 'bad' },
  unknown: { word: 'Unknown', tone: 'unknown' },
};

/** One of a check's figures, in the rule's unit. A breach too small for two decimals gets four. */
export function reading(check: RuleCheck, figure: 'value' | 'limit' | 'headroom'): string {
  if (check.unit === 'names') return quantity(check[figure]);
  if (check.unit === 'number')
    return decimal(check[figure], check.status === 'breach' && Math.abs(check.headroom ?? 1) < 1e-3 ? 6 : 3);
  const slight = check.status === 'breach' && Math.abs(check.headroom ?? 1) < 1e-4;
  return percent(check[figure], slight ? 4 : 2);
}

/** Breaches first, then rules that cannot be checked, then those at their limit. */
export function byUrgency(checks: readonly RuleCheck[]): RuleCheck[] {
  const rank = ({ status, binding }: RuleCheck): number =>
    ({ breach: 0, unknown: 1, compliant: binding ? 2 : 3 })[status];
  return checks.toSorted((a, b) => rank(a) - rank(b));
}
