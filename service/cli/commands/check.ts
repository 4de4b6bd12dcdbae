import { estimateModel } from '../../../core/estimation/estimate.ts';
import type { Model } from '../../../core/estimation/model.ts';
import { checkRules, type Compliance } from '../../../core/mandate/check.ts';
import { needsModel, settingOf } from '../../../core/mandate/setting.ts';
import { MissingDataError } from '../../../core/rules/scope.ts';
import { valueHoldings } from '../../../core/universe/valuation.ts';
import { counted } from '../../../core/words.ts';
import { loadFund, requireHoldings, type FundFiles } from '../inputs.ts';
import { EXIT, type Report } from '../report.ts';
import { complianceTable, findings } from '../results.ts';

const VERDICTS = { compliant: 'compliant', breach: 'IN BREACH', unknown: 'NOT SHOWN COMPLIANT' };
const NO_READING = { subject: null, value: null, limit: null, headroom: null, binding: false, offenders: [] };

export function check(file: string): Report {
  const fund = loadFund(file);
  requireHoldings(fund);
  const compliance = complianceOf(fund);
  return {
    exitStatus: compliance.status === 'compliant' ? EXIT.result : EXIT.notCompliant,
    json: () => ({ ...compliance, warnings: fund.warnings }),
    text: () => [
      `${fund.mandate.name}: ${VERDICTS[compliance.status]}, on ${counted(compliance.rules.length, 'rule')}.`,
      complianceTable(compliance),
      findings(compliance),
    ],
  };
}

function complianceOf(fund: FundFiles): Compliance {
  const { mandate } = fund;
  const universe = settingOf(fund.universe, mandate, needsModel(mandate.rules) ? modelOf(fund) : undefined);
  try {
    return checkRules(mandate.rules, universe, valueHoldings(universe).weights);
  } catch (error) {
    if (!(error instanceof MissingDataError)) throw error;
    // Holdings that cannot be valued leave every rule unknown. A rule that is itself wrong is still an error.
    const { rules } = checkRules(mandate.rules, universe, new Float64Array(universe.securities.length));
    const unknown = { ...NO_READING, status: 'unknown' as const, reason: error.message };
    return { status: 'unknown', rules: rules.map((rule) => ({ ...rule, ...unknown })) };
  }
}

/** Without any risk data, the rules that need it are unknown. Data that is there and is wrong is an error. */
function modelOf({ dataset, universe, mandate }: FundFiles): Model | undefined {
  const hasRisk = dataset.history ?? dataset.covariance ?? dataset.factorModel;
  return hasRisk && estimateModel(dataset, universe, mandate.model);
}
