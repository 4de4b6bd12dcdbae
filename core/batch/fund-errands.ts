import { complianceReport, type ComplianceReport } from '../compliance/report.ts';
import type { Records } from '../compliance/timeline.ts';
import { estimateModel } from '../estimation/estimate.ts';
import type { ModelSettings } from '../estimation/settings.ts';
import type { Mandate } from '../mandate/mandate.ts';
import { needsModel, settingOf } from '../mandate/setting.ts';
import { keptRebalance, type KeptRebalance } from '../rebalance/kept.ts';
import { rebalance } from '../rebalance/rebalance.ts';
import type { Infeasible, Runtime, SearchSettings } from '../solve/types.ts';
import type { Dataset } from '../universe/types.ts';
import { buildUniverse } from '../universe/universe.ts';
import { modelFor } from '../views/forecast.ts';

/** A fund before its risk is estimated, so that the estimate too is made on the thread that takes it. */
export interface FundInputs {
  dataset: Dataset;
  settings?: ModelSettings;
  currency?: string;
}

export async function rebalanceFund(
  { dataset, settings, ...asked }: FundInputs & { mandate: Mandate; flow?: number },
  options: SearchSettings & Runtime,
): Promise<KeptRebalance | Infeasible> {
  const universe = buildUniverse(dataset);
  const model = modelFor(estimateModel(dataset, universe, settings), asked.mandate.objective);
  const inputs = { ...asked, universe, model };
  const found = await rebalance(inputs, options);
  return found.status === 'infeasible' ? found : keptRebalance(inputs, found);
}

/** Without any risk data, the rules that need it are unknown and the rest are still checked. */
export async function checkFund(
  fund: FundInputs & { mandate: Pick<Mandate, 'rules' | 'trading'>; records: Records },
): Promise<ComplianceReport> {
  const { dataset, settings, mandate, records, currency } = fund;
  const { history, covariance, factorModel } = dataset;
  const plain = buildUniverse(dataset);
  const isEstimated = needsModel(mandate.rules) && (history ?? covariance ?? factorModel);
  const universe = settingOf(plain, mandate, isEstimated ? estimateModel(dataset, plain, settings) : undefined);
  return complianceReport({ universe, rules: mandate.rules, history, records, currency });
}
