import { percent } from '../words.ts';

/** Each is a return over one scenario's period, and a loss is positive; only `shortfallChance` is a share of scenarios. */
export type Measures = Record<MeasureName, number>;

export type MeasureName =
  | 'valueAtRisk'
  | 'cvar'
  | 'worstLoss'
  | 'meanAbsoluteDeviation'
  | 'meanShortfall'
  | 'semideviation'
  | 'shortfallChance';

/** In the order of every table of them. */
export function measureTitles(confidence: number): Record<MeasureName, string> {
  return {
    valueAtRisk: `VaR at ${percent(confidence)}`,
    cvar: `CVaR at ${percent(confidence)}`,
    worstLoss: 'Worst loss',
    meanAbsoluteDeviation: 'Mean absolute deviation',
    meanShortfall: 'Mean shortfall',
    semideviation: 'Semideviation',
    shortfallChance: 'Chance of shortfall',
  };
}

export function shortfallInWords(targets: { total: number; active: number | null }): string {
  const active =
    targets.active === null ? '' : `; against the benchmark, an active return below ${percent(targets.active)}`;
  return `A loss is positive. A shortfall is a return below ${percent(targets.total)}${active}.`;
}
