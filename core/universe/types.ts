import type { Model } from '../estimation/model.ts';
import type { TradingTerms } from '../trading/terms.ts';

export interface Security {
  id: string;
  name?: string;
  /** A missing issuer is the security itself. */
  issuer?: string;
  group?: string;
  sector?: string;
  country?: string;
  assetClass?: string;
  currency?: string;
  /** Units of the fund's currency for one unit of the security's. See `rateOf` for a missing one. */
  fxRate?: number;
  /** In the security's currency. */
  price?: number;
  /** Missing means 1. */
  lotSize?: number;
  /** In the model's period. */
  expectedReturn?: number;
  /** Fractions of traded value. */
  buyCost?: number;
  sellCost?: number;
  /** Shares traded in a typical day. */
  dailyVolume?: number;
  /** False for what only the benchmark may hold, such as an index series. */
  investable?: boolean;
  /** Every further column of the securities file, as text. */
  attributes?: Record<string, string>;
}

/** Prices or returns. `values` runs period by period, one entry a security; NaN is a gap. */
export interface History {
  kind: 'prices' | 'returns';
  /** Oldest first: ISO dates where `dated`, otherwise the file's own labels. */
  periods: string[];
  dated: boolean;
  ids: string[];
  values: Float64Array;
}

/** A symmetric table, row by row. */
export interface SquareTable {
  labels: string[];
  values: Float64Array;
}

export interface CovarianceTable extends SquareTable {
  /** The expected returns that an OR-Library file gives beside its covariances. */
  means?: Float64Array;
}

export interface FactorTables {
  ids: string[];
  /** Security by security, one entry for each label of `covariance`. */
  exposures: Float64Array;
  covariance: SquareTable;
  specificVariances: Float64Array;
}

/** Shares bought together. */
export interface TaxLot {
  id: string;
  quantity: number;
  /** The cost basis of one share, in the fund's currency. */
  unitCost: number;
  /** An ISO date. */
  acquired: string;
}

export interface TaxRecords {
  /** A security's lots never total more than its position. */
  lots?: TaxLot[];
  /** When each security was last sold at a loss. */
  lossSales?: { id: string; date: string }[];
}

export interface Holdings extends TaxRecords {
  positions: { id: string; quantity: number }[];
  /** In the fund's currency. */
  cash: number;
  /** An ISO date, where one was given. */
  asOf?: string;
}

/** What the user's files hold. The parts are matched by identifier, never by position. */
export interface Dataset {
  securities?: Security[];
  history?: History;
  covariance?: CovarianceTable;
  factorModel?: FactorTables;
  benchmark?: { id: string; weight: number }[];
  holdings?: Holdings;
}

/** A dataset aligned to one order of securities, which every vector of weights follows. */
export interface Universe {
  securities: Security[];
  benchmark?: Float64Array;
  holdings?: { quantities: Float64Array; cash: number } & TaxRecords;
  /** For the rules that need them: see `settingOf`. */
  model?: Model;
  terms?: TradingTerms;
}
