import type { Mandate } from '../../../core/mandate/mandate.ts';

export interface Template {
  mandate: Mandate;
  note?: string;
  needs?: 'sectors' | 'a benchmark' | 'holdings';
}

/** Starting points. Every figure in them can be changed. */
export const TEMPLATES: Template[] = [
  {
    mandate: { name: 'Long-only', objective: { kind: 'min-risk' }, rules: [] },
    note: 'Fully invested, with no other rule.',
  },
  {
    mandate: {
      name: 'Diversified',
      objective: { kind: 'max-sharpe' },
      rules: [
        { kind: 'position', max: 0.1 },
        { kind: 'exposure', by: 'sector', max: 0.3 },
      ],
    },
    needs: 'sectors',
  },
  {
    mandate: { name: 'UCITS equity', objective: { kind: 'max-sharpe' }, rules: [{ kind: 'ucits-5-10-40' }] },
    note: 'This covers the issuer limits of article 52(2), not the whole directive.',
  },
  {
    mandate: {
      name: 'Concentrated',
      objective: { kind: 'max-sharpe' },
      rules: [
        { kind: 'holdings-count', max: 10 },
        { kind: 'min-holding', weight: 0.03 },
        { kind: 'position', max: 0.2 },
      ],
    },
  },
  {
    mandate: {
      name: 'Benchmark-aware',
      objective: { kind: 'max-return', risk: 'active', maxRisk: 0.03 },
      rules: [
        { kind: 'position', min: -0.02, max: 0.02, relative: true },
        { kind: 'exposure', by: 'sector', min: -0.03, max: 0.03, relative: true },
      ],
    },
    needs: 'a benchmark',
  },
  {
    mandate: {
      name: 'Index tracker',
      objective: { kind: 'min-risk', risk: 'active' },
      rules: [{ kind: 'holdings-count', max: 40 }],
    },
    note: 'It seeks the least tracking error, and the benchmark may be an index series.',
    needs: 'a benchmark',
  },
  {
    mandate: {
      name: 'Enhanced index',
      objective: { kind: 'max-return', risk: 'active', maxRisk: 0.015 },
      rules: [
        { kind: 'position', min: -0.01, max: 0.01, relative: true },
        { kind: 'exposure', by: 'sector', min: -0.02, max: 0.02, relative: true },
        { kind: 'beta', min: 0.98, max: 1.02 },
      ],
    },
    note: 'It tilts towards your views.',
    needs: 'a benchmark',
  },
  {
    mandate: {
      name: 'Low turnover',
      objective: { kind: 'max-sharpe' },
      rules: [
        { kind: 'position', max: 0.1 },
        { kind: 'turnover', max: 0.1 },
      ],
    },
    needs: 'holdings',
  },
];
