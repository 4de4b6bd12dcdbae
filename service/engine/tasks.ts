import type { Model } from '../../core/estimation/model.ts';
import type { Mandate } from '../../core/mandate/mandate.ts';
import type { Rule } from '../../core/rules/registry.ts';
import { variances } from '../../core/risk/risk-model.ts';
import { findConflict } from '../../core/solve/feasibility.ts';
import { solveFrontier } from '../../core/solve/frontier.ts';
import { riskByNames } from '../../core/solve/name-counts.ts';
import type {
  Frontier,
  FrontierOptions,
  Infeasible,
  NameCountRisk,
  Runtime,
  SearchSettings,
} from '../../core/solve/types.ts';
import { buildTradeList } from '../../core/trading/trade-list.ts';
import type { TradeRequest } from '../../core/trading/types.ts';
import type { RiskFigures } from '../../db/portfolios.ts';
import type { StoredTradeList } from '../../db/trade-lists.ts';
import { figuresOf, heldWeights } from './figures.ts';
import { frontierDescriber, type FoundFrontier } from './found-frontier.ts';
import type { LoadedSnapshot } from './loaded-snapshot.ts';

interface Context<Progress = never> {
  snapshot: LoadedSnapshot;
  runtime: Runtime;
  report(progress: Progress): void;
}

/** All that the screens show of a risk model. The vectors are in the universe's order. */
export interface ModelProfile extends Pick<Model, 'period' | 'notes' | 'expectedReturns'> {
  risks: Float64Array;
  holdings: RiskFigures | null;
}

interface Search {
  mandate: Mandate;
  settings: SearchSettings;
}

type Rebalance = Omit<
  StoredTradeList,
  'id' | 'fundId' | 'portfolioId' | 'portfolioName' | 'mandateVersionId' | 'snapshotId' | 'createdAt' | 'exportedAt'
>;

/** Everything that is too slow for the service's own thread. */
export const TASKS = {
  profile(_request: null, { snapshot: { universe, model } }: Context): ModelProfile {
    const { period, notes, expectedReturns } = model;
    const held = heldWeights(universe);
    const holdings = held && figuresOf(model, universe, held);
    return { period, notes, expectedReturns, risks: variances(model.risk).map(Math.sqrt), holdings };
  },

  conflict(
    { rules, settings }: { rules: Rule[]; settings: SearchSettings },
    { snapshot, runtime }: Context,
  ): Promise<Infeasible | null> {
    return findConflict(rules, snapshot.universe, { ...settings, ...runtime });
  },

  async frontier(
    { mandate, settings, resume, currency }: Search & Pick<FrontierOptions, 'resume'> & { currency: string },
    { snapshot: { universe, model }, runtime, report }: Context<FoundFrontier>,
  ): Promise<FoundFrontier | Infeasible> {
    const inputs = { universe, model, mandate };
    const describe = frontierDescriber(inputs, currency);
    const onProgress = (best: Frontier): void => report(describe(best));
    const frontier = await solveFrontier(inputs, { ...settings, ...runtime, resume, onProgress });
    return frontier.status === 'infeasible' ? frontier : describe(frontier);
  },

  riskByNames(
    { mandate, settings, minReturn }: Search & { minReturn?: number },
    { snapshot: { universe, model }, runtime, report }: Context<NameCountRisk[]>,
  ): Promise<NameCountRisk[]> {
    return riskByNames({ universe, model, mandate }, { ...settings, ...runtime, minReturn, onProgress: report });
  },

  async rebalance(
    request: Omit<TradeRequest, 'universe'>,
    { snapshot: { universe, model }, runtime }: Context,
  ): Promise<Rebalance | Infeasible> {
    const outcome = await buildTradeList({ ...request, universe }, runtime);
    if ('conflict' in outcome) return outcome;
    const { weights, ...list } = outcome;
    const [before, target, after] = [heldWeights(universe, request.currency)!, request.target, weights].map(
      (portfolio) => figuresOf(model, universe, portfolio),
    );
    return { ...list, period: model.period, before, target, after };
  },
};

type Tasks = typeof TASKS;

export type TaskName = keyof Tasks;
export type RequestOf<Name extends TaskName> = Parameters<Tasks[Name]>[0];
export type ProgressOf<Name extends TaskName> = Parameters<Parameters<Tasks[Name]>[1]['report']>[0];
export type ResultOf<Name extends TaskName> = Awaited<ReturnType<Tasks[Name]>>;
