import type { ComplianceReport } from '../../core/compliance/report.ts';
import type { KeptRebalance } from '../../core/rebalance/kept.ts';
import type { Infeasible } from '../../core/solve/types.ts';
import { laneAside } from '../../core/threads/lanes.ts';
import type { TradeBrief } from '../../db/trade-lists.ts';
import type { ComplianceBrief } from './compliance-tasks.ts';
import type { Context } from './tasks.ts';

/** One fund of a batch, on a thread of its own, so that the engine goes on answering the screens. */
export const BATCH_TASKS = {
  rebalanceAside(
    { mandate, plan: { flow }, currency, settings: search }: TradeBrief,
    { snapshot, runtime }: Context,
  ): Promise<KeptRebalance | Infeasible> {
    const { dataset, settings } = snapshot.data;
    const fund = { dataset, settings, mandate, flow, currency };
    return laneAside({ ...search, ...runtime })('rebalanceFund', fund, search.timeLimitSeconds);
  },

  checkAside(brief: ComplianceBrief, { snapshot, runtime }: Context): Promise<ComplianceReport> {
    const { dataset, settings } = snapshot.data;
    return laneAside(runtime)('checkFund', { ...brief, dataset, settings });
  },
};
