import type { ModelSettings } from '../core/estimation/settings.ts';
import type { Curve, RiskReturn } from '../core/frontier/segment.ts';
import type { Compliance, ComplianceStatus } from '../core/mandate/check.ts';
import type { Mandate } from '../core/mandate/mandate.ts';
import type { Objective } from '../core/objectives/registry.ts';
import type {
  EnvelopeSummary,
  Frontier,
  Infeasible,
  NameCountRisk,
  Proof,
  ReturnRange,
  SearchSettings,
} from '../core/solve/types.ts';
import type { TradeList } from '../core/trading/types.ts';
import type { Security } from '../core/universe/types.ts';

export type Period = 'annual' | 'supplied';
export type DataKind = 'securities' | 'prices' | 'returns' | 'covariance' | 'orLibrary' | 'benchmark' | 'holdings';

/** A file that the user chose or is to save. */
export interface FileContent {
  name: string;
  bytes: Uint8Array;
}

export interface Fund {
  id: number;
  name: string;
  currency: string;
  synthetic: boolean;
  /** Changes with every change to the fund's data or model settings. */
  snapshotId: number;
  /** The mandate in force: the one that the fund is checked against and that the screens work on. */
  mandateId: number;
}

/** A fund at a glance. A figure is null where its data is missing. */
export interface FundOverview extends Fund {
  mandateName: string;
  securities: number;
  names: number | null;
  nav: number | null;
  risk: number | null;
  trackingError: number | null;
  period: Period | null;
  compliance: ComplianceStatus;
  /** The sentences of the broken rules, or why compliance is unknown. */
  findings: string[];
}

export interface SecurityRow {
  /** As the user gave it; the fields below are worked out. */
  security: Security;
  price: number | null;
  expectedReturn: number | null;
  risk: number | null;
  benchmarkWeight: number | null;
  quantity: number | null;
  weight: number | null;
}

export interface FundData {
  snapshotId: number;
  sources: { kind: DataKind; fileName: string; importedAt: string; summary: string }[];
  rows: SecurityRow[];
  nav: number | null;
  cash: number | null;
  settings: ModelSettings;
  /** The risk model's notes, or why there is none yet. */
  model: { ready: true; period: Period; notes: string[] } | { ready: false; reason: string };
}

export interface ImportPreview {
  /** The kind asked for, or else the one that the file looks like. */
  kind: DataKind;
  /** The file's first rows and columns as text, the header first. */
  cells: string[][];
  summary: string;
  /** Any error stops the import. */
  problems: { severity: 'error' | 'warning'; message: string }[];
}

export interface StoredMandate {
  id: number;
  fundId: number;
  /** Changes with every saved change. */
  versionId: number;
  mandate: Mandate;
}

export interface MandateReview {
  feasibility:
    | { status: 'feasible' }
    | { status: 'infeasible'; conflict: string[]; message: string }
    | { status: 'invalid' | 'unknown'; message: string };
  /** Today's holdings against the rules. */
  compliance: Compliance | null;
}

/** A portfolio as the screens show it. */
export interface PortfolioView {
  expectedReturn: number;
  risk: number;
  trackingError: number | null;
  /** Where it stands on the frontier's chart, whose variance is total or active as the objective's is. */
  place: RiskReturn;
  cashWeight: number;
  /** By identifier, without zeros. */
  weights: { id: string; weight: number }[];
  compliance: Compliance;
}

/** A frontier without its weights, with the landmarks drawn beside it. */
export interface FrontierView extends Omit<Frontier, 'segments'> {
  basis: 'total' | 'active';
  period: Period;
  curves: Curve[];
  envelopes: EnvelopeSummary[];
  securities: (RiskReturn & { id: string })[];
  benchmark: RiskReturn | null;
  holdings: RiskReturn | null;
}

/** A record of one frontier. It is stale once the fund's snapshot or the mandate's version differs from its own. */
export interface Run {
  id: number;
  mandateVersionId: number;
  snapshotId: number;
  createdAt: string;
  settings: SearchSettings;
  frontier: FrontierView;
}

export interface SavedPortfolio extends Omit<Proof, 'seconds'> {
  id: number;
  fundId: number;
  name: string;
  createdAt: string;
  mandateName: string;
  mandateVersionId: number;
  snapshotId: number;
  period: Period;
  portfolio: PortfolioView;
}

export interface StoredTradeList extends Omit<TradeList, 'weights'> {
  id: number;
  portfolioId: number;
  portfolioName: string;
  mandateVersionId: number;
  snapshotId: number;
  createdAt: string;
  exportedAt: string | null;
  period: Period;
  before: Pick<PortfolioView, 'expectedReturn' | 'risk' | 'trackingError'>;
  after: Pick<PortfolioView, 'expectedReturn' | 'risk' | 'trackingError'>;
}

/** Requests that answer at once. Each takes one object. */
export interface Calls {
  listFunds(request: object): FundOverview[];
  /** The fund starts with an empty mandate in force. */
  createFund(request: { name: string; currency: string }): Fund;
  openExample(request: { example: 'sample' | 'ftse30' }): Fund;
  updateFund(request: { fundId: number; name?: string; currency?: string; mandateId?: number }): Fund;
  deleteFund(request: { fundId: number }): null;

  fundData(request: { fundId: number }): FundData;
  previewImport(request: { fundId: number; file: FileContent; kind?: DataKind }): ImportPreview;
  importFile(request: { fundId: number; file: FileContent; kind: DataKind }): FundData;
  removeSource(request: { fundId: number; kind: DataKind }): FundData;
  /** Replaces the securities that have these identifiers. */
  editSecurities(request: { fundId: number; securities: Security[] }): FundData;
  /** Changes the quantities named, and cash if it is given. A new fund starts here with cash alone. */
  editHoldings(request: { fundId: number; positions?: { id: string; quantity: number }[]; cash?: number }): FundData;
  setModel(request: { fundId: number; settings: ModelSettings }): FundData;
  /** Goes back, or forward again, to one of the fund's snapshots: undo and redo. */
  restoreSnapshot(request: { fundId: number; snapshotId: number }): FundData;

  listMandates(request: { fundId: number }): StoredMandate[];
  createMandate(request: { fundId: number; mandate: Mandate }): StoredMandate;
  saveMandate(request: { mandateId: number; mandate: Mandate }): StoredMandate;
  deleteMandate(request: { mandateId: number }): null;
  reviewMandate(request: { mandateId: number }): MandateReview;

  latestRun(request: { mandateId: number }): Run | null;
  /** Looks a portfolio up on a run's frontier; a target return is `min-risk` with `minReturn`. */
  portfolioOnRun(request: { runId: number; objective: Objective }): PortfolioView;
  savePortfolio(request: { runId: number; objective: Objective; name: string }): SavedPortfolio;
  listPortfolios(request: { fundId: number }): SavedPortfolio[];
  deletePortfolio(request: { portfolioId: number }): null;

  listTradeLists(request: { fundId: number }): StoredTradeList[];
  /** The file for the user to save. */
  exportTradeList(request: { tradeListId: number; layout: 'csv' }): FileContent;
  markExported(request: { tradeListId: number }): StoredTradeList;
  deleteTradeList(request: { tradeListId: number }): null;

  /** The renderer's own memory: theme, and the fund and screen that were open. */
  preferences(request: object): Record<string, string>;
  setPreference(request: { key: string; value: string }): null;
}

/** Work that reports progress and can be stopped. A stopped search still ends with its best result. */
export interface Jobs {
  frontier: {
    request: { mandateId: number; settings: SearchSettings; resume?: { runId: number; range?: ReturnRange } };
    progress: FrontierView;
    result: Run | Infeasible;
  };
  riskByNames: {
    request: { mandateId: number; minReturn?: number; settings: SearchSettings };
    progress: NameCountRisk[];
    result: NameCountRisk[];
  };
  /** Trades from today's holdings to a saved portfolio, under the mandate in force. */
  rebalance: {
    request: { portfolioId: number };
    progress: never;
    result: StoredTradeList | Infeasible;
  };
}

export interface RunningJob<Result> {
  result: Promise<Result>;
  stop(): void;
}

/** The one API, as the service offers it and as the renderer sees it through either host. */
export interface Api {
  call<Name extends keyof Calls>(name: Name, request: Parameters<Calls[Name]>[0]): Promise<ReturnType<Calls[Name]>>;
  start<Name extends keyof Jobs>(
    name: Name,
    request: Jobs[Name]['request'],
    onProgress?: (progress: Jobs[Name]['progress']) => void,
  ): RunningJob<Jobs[Name]['result']>;
}
