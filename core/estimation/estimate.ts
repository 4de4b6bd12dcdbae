import { InputError } from '../errors.ts';
import { variances, type RiskModel } from '../risk/risk-model.ts';
import { groupsBy } from '../universe/attributes.ts';
import type { Dataset, Security, Universe } from '../universe/types.ts';
import { list, percent } from '../words.ts';
import { sampleCovariance } from './covariance.ts';
import { meanOf } from './deviations.ts';
import type { Model } from './model.ts';
import { returnsOf, type Returns } from './returns.ts';
import { riskFromFactors, riskFromReturns, riskFromTable, type NotedRisk } from './risk-sources.ts';
import type { ModelSettings } from './settings.ts';

/** Supplied variances within this factor of a history's annual ones are annual too. Quarterly ones are 4 times off. */
const SAME_PERIOD_RATIO = 2.5;

/** Risk from a supplied table or factor model, or else from the history; expected returns as given, or else its means. */
export function estimateModel(dataset: Dataset, { securities }: Universe, settings: ModelSettings = {}): Model {
  const ids = securities.map(({ id }) => id);
  const given = givenReturns(dataset, securities);
  const supplied = suppliedRisk(dataset, ids);
  if (supplied) return modelOnSuppliedRisk(supplied, given, ids, dataset, settings);
  if (!dataset.history) {
    throw new InputError('There is no risk model yet. Give prices, returns, a covariance table or a factor model.');
  }
  refusePercentages(given);
  const returns = returnsOf(dataset.history, ids, settings.periodsPerYear);
  const { risk, notes } = riskFromReturns(returns, ids, settings);
  if (groupsBy(securities, 'currency').size > 1) {
    notes.push("Returns are in the history's own currencies: moves in exchange rates are not added.");
  }
  const expected = withMeans(given, returns);
  return { risk, period: 'annual', ...expected, notes: [...returns.notes, ...notes, ...expected.notes] };
}

/** NaN where there is none. */
function givenReturns({ covariance }: Dataset, securities: Security[]): Float64Array {
  const beside = new Map(covariance?.labels.map((id, row) => [id, covariance.means?.[row]]));
  return Float64Array.from(securities, ({ id, expectedReturn }) => expectedReturn ?? beside.get(id) ?? NaN);
}

function suppliedRisk({ covariance, factorModel }: Dataset, ids: string[]): NotedRisk | undefined {
  if (covariance && factorModel) throw new InputError('Give a covariance table or a factor model, not both.');
  return factorModel ? riskFromFactors(factorModel, ids) : covariance && riskFromTable(covariance, ids);
}

function modelOnSuppliedRisk(
  { risk, notes }: NotedRisk,
  given: Float64Array,
  ids: string[],
  { history }: Dataset,
  settings: ModelSettings,
): Model {
  if (settings.covariance) notes.push(`The ${settings.covariance} estimate is not used, because risk is supplied.`);
  const missing = ids.filter((_, i) => Number.isNaN(given[i]));
  if (missing.length === 0) return { risk, period: 'supplied', expectedReturns: given, notes };
  if (history) {
    const returns = returnsOf(history, ids, settings.periodsPerYear);
    requireAnnual(risk, returns, missing);
    const expected = withMeans(given, returns);
    return { risk, period: 'annual', ...expected, notes: [...notes, ...expected.notes, ...returns.notes] };
  }
  if (missing.length < ids.length) throw new InputError(`There is no expectedReturn for ${list(missing)}.`);
  notes.push('There are no expected returns, so all are zero and only the least risk has meaning.');
  return { risk, period: 'supplied', expectedReturns: new Float64Array(ids.length), notes };
}

/** Fills each missing expected return with the annualised mean. */
function withMeans(given: Float64Array, { series, periodsPerYear }: Returns): Pick<Model, 'expectedReturns' | 'notes'> {
  const expectedReturns = given.map((value, i) => (Number.isNaN(value) ? periodsPerYear * meanOf(series[i]) : value));
  const estimated = given.filter(Number.isNaN).length;
  if (estimated === given.length) return { expectedReturns, notes: ['Expected returns are historical means.'] };
  const rest = estimated > 0 ? `; for ${estimated} without one, the historical mean stands in` : '';
  return { expectedReturns, notes: [`Expected returns are the securities' own, taken as annual${rest}.`] };
}

function refusePercentages(given: Float64Array): void {
  const typical = median(given.map(Math.abs));
  if (typical > 1) {
    throw new InputError(
      `A typical expectedReturn is ${percent(typical, 0)} a year. Write 0.05 or 5% for five per cent, not 5.`,
    );
  }
}

/** Means from a history are annual, so they may only be paired with annual risk. */
function requireAnnual(risk: RiskModel, { series, periodsPerYear }: Returns, missing: string[]): void {
  const ratio = median(variances(risk).map((own, i) => own / (periodsPerYear * sampleCovariance([series[i]])[0])));
  if (ratio < SAME_PERIOD_RATIO && ratio > 1 / SAME_PERIOD_RATIO) return;
  throw new InputError(
    `The supplied variances are about ${Number(ratio.toPrecision(2))} times the history's annual ones, so its annual ` +
      `means cannot go with them. Give an expectedReturn, in the period of the supplied risk, for ${list(missing)}.`,
  );
}

/** Of the finite values; NaN if there are none. */
function median(values: Float64Array): number {
  const sorted = values.filter(Number.isFinite).sort();
  return sorted[sorted.length >> 1] ?? NaN;
}
