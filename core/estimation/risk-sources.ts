import { InputError } from '../errors.ts';
import { denseRisk, factorRisk, variances, type RiskModel } from '../risk/risk-model.ts';
import type { FactorTables, SquareTable } from '../universe/types.ts';
import { positionsOf } from '../universe/universe.ts';
import { list, percent } from '../words.ts';
import { exponentialCovariance, ledoitWolfCovariance, sampleCovariance } from './covariance.ts';
import type { Returns } from './returns.ts';
import { soundCovariance } from './semidefinite.ts';
import type { ModelSettings } from './settings.ts';

export interface NotedRisk {
  risk: RiskModel;
  notes: string[];
}

/** A dense covariance of this many securities takes 200 MB. */
export const MOST_DENSE_SECURITIES = 5000;
/** The default half-life is a year, but no fewer observations than this. */
const SHORTEST_DEFAULT_HALF_LIFE = 12;
/** An annual variance below this is rounding: the returns never vary. */
const NO_VARIANCE = 1e-20;

export function riskFromTable({ labels, values }: SquareTable, ids: string[]): NotedRisk {
  const positions = positionsOf(ids, labels, (missing) => `The covariance table has no row for ${missing}.`);
  const chosen = { labels: ids, values: pick(values, labels.length, positions, positions) };
  const sound = soundCovariance(chosen, 'The covariance table');
  const note = 'Risk comes from the covariance table, unscaled, in its own period.';
  return { risk: denseRisk(sound.values), notes: [note, ...sound.notes] };
}

export function riskFromFactors(tables: FactorTables, ids: string[]): NotedRisk {
  const positions = positionsOf(ids, tables.ids, (missing) => `The factor model has no exposures for ${missing}.`);
  const factors = [...tables.covariance.labels.keys()];
  const sound = soundCovariance(tables.covariance, 'The factor covariance table');
  const exposures = pick(tables.exposures, factors.length, positions, factors);
  const specific = pick(tables.specificVariances, 1, positions, [0]);
  const note = `Risk comes from the ${factors.length}-factor model, unscaled, in its own period.`;
  return { risk: factorRisk(exposures, sound.values, specific), notes: [note, ...sound.notes] };
}

export function riskFromReturns(returns: Returns, ids: string[], settings: ModelSettings): NotedRisk {
  if (ids.length > MOST_DENSE_SECURITIES) {
    throw new InputError(
      `Risk is estimated for ${MOST_DENSE_SECURITIES} securities at most. For more, give a factor model.`,
    );
  }
  const { covariance, notes } = estimateCovariance(returns, settings);
  for (let at = 0; at < covariance.length; at++) covariance[at] *= returns.periodsPerYear;
  const risk = denseRisk(covariance);
  const own = variances(risk);
  const broken = ids.filter((_, i) => !Number.isFinite(own[i]));
  if (broken.length > 0) {
    throw new InputError(`No variance can be estimated for ${list(broken)}. Check the history, and any half-life.`);
  }
  const riskless = ids.filter((_, i) => own[i] < NO_VARIANCE);
  if (riskless.length > 0) notes.push(`Returns never vary for ${list(riskless)}, which will count as riskless.`);
  const wild = ids.filter((_, i) => own[i] > 1);
  if (wild.length > 0) {
    notes.push(
      `Volatility is over 100% a year for ${list(wild)}. Check for splits, and for percentages read as decimals.`,
    );
  }
  return { risk, notes };
}

function estimateCovariance(returns: Returns, settings: ModelSettings): { covariance: Float64Array; notes: string[] } {
  const { series, observations, periodsPerYear } = returns;
  const scarce = series.length >= observations;
  const { covariance: method = scarce ? 'ledoit-wolf' : 'sample' } = settings;
  const comparison = series.length > observations ? 'more securities than' : 'as many securities as';
  const scarcity = `There are ${comparison} observations (${series.length} against ${observations})`;
  const notes = [];
  if (settings.halfLife !== undefined && method !== 'exponential') {
    notes.push('The half-life is not used: it applies to the exponential covariance alone.');
  }
  if (method === 'ledoit-wolf') {
    const { covariance, shrinkage } = ledoitWolfCovariance(series);
    const shrunk = `covariance is shrunk by ${percent(shrinkage, 1)} (Ledoit-Wolf).`;
    return { covariance, notes: [scarce ? `${scarcity}, so the ${shrunk}` : `The ${shrunk}`, ...notes] };
  }
  if (scarce) notes.push(`${scarcity}, so this covariance is singular and understates risk. Ledoit-Wolf would not be.`);
  if (method === 'sample') {
    return { covariance: sampleCovariance(series), notes: ['Risk is the sample covariance.', ...notes] };
  }
  const { halfLife = Math.max(periodsPerYear, SHORTEST_DEFAULT_HALF_LIFE) } = settings;
  if (halfLife < 1) throw new InputError(`The halfLife is counted in observations, so ${halfLife} is too short.`);
  const note = `The covariance is exponentially weighted, with a half-life of ${halfLife} observations.`;
  return { covariance: exponentialCovariance(series, halfLife), notes: [note, ...notes] };
}

/** The chosen rows and columns of a matrix. */
function pick(matrix: Float64Array, width: number, rows: number[], columns: number[]): Float64Array {
  const result = new Float64Array(rows.length * columns.length);
  let at = 0;
  for (const row of rows) for (const column of columns) result[at++] = matrix[row * width + column];
  return result;
}
