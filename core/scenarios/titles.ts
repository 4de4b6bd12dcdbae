import { percent } from '../words.ts';
import type { ScenarioReport } from './report.ts';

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

/** What a reader of the measures must know. */
export function notesOn(report: Omit<ScenarioReport, 'securities'>): string[] {
  const { note, targets, caution, isActive, smoothedSemideviation: smoothed } = report;
  const active = targets.active === null ? '' : `, or an active return below ${percent(targets.active)}`;
  return [
    ...(caution ? [caution] : []),
    note,
    `A loss is positive, and a shortfall is a return below ${percent(targets.total)}${active}.`,
    ...(smoothed === undefined
      ? []
      : [`Smoothed, the ${isActive ? 'active ' : ''}semideviation is ${percent(smoothed, 3)}.`]),
  ];
}
