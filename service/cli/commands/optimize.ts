import { activeFigures } from '../../../core/analytics/active.ts';
import { checkRules } from '../../../core/mandate/check.ts';
import { settingOf } from '../../../core/mandate/setting.ts';
import { objectiveDefinitionOf } from '../../../core/objectives/registry.ts';
import { optimise } from '../../../core/solve/optimise.ts';
import { sum } from '../../../core/vectors.ts';
import { duration, fixed, modelNotes, percentage, proofInWords, rate, risk, riskHeading } from '../format.ts';
import { loadInputs } from '../inputs.ts';
import { EXIT, type Report } from '../report.ts';
import {
  complianceTable,
  concessionLines,
  infeasibleReport,
  portfolioJson,
  contextJson,
  weightTable,
} from '../results.ts';
import { prepareSearch, type SearchFlags } from '../search.ts';
import { figures } from '../tables.ts';

export async function optimize(file: string, flags: SearchFlags): Promise<Report> {
  const search = prepareSearch(flags);
  const inputs = loadInputs(file);
  const { universe, model, mandate } = inputs;
  const result = await search((options) => optimise(inputs, options));
  if (result.status === 'infeasible') return infeasibleReport(mandate, result);

  const { status, gap, seconds, concessions, portfolio } = result;
  const active = activeFigures(universe, model, portfolio.weights);
  const aim = objectiveDefinitionOf(mandate.objective).sentence(mandate.objective);
  return {
    exitStatus: EXIT.result,
    json: () => ({
      status,
      gap,
      seconds,
      concessions,
      ...contextJson(inputs),
      ...active,
      ...portfolioJson(universe, portfolio),
    }),
    text: () => [
      `${mandate.name}. ${aim}: ${proofInWords(result)}, in ${duration(seconds)}.`,
      concessionLines(result),
      figures({
        'Expected return': rate(portfolio.expectedReturn),
        [riskHeading(inputs)]: risk(portfolio.variance),
        ...(active && {
          'Tracking error': rate(active.trackingError),
          'Active return': rate(active.activeReturn),
          'Information ratio': fixed(active.informationRatio) || 'none',
        }),
        Names: String(portfolio.weights.filter((weight) => weight !== 0).length),
        Cash: percentage(1 - sum(portfolio.weights)),
      }),
      weightTable(universe, portfolio.weights),
      complianceTable(checkRules(mandate.rules, settingOf(universe, mandate, model), portfolio.weights)),
      modelNotes(inputs),
    ],
  };
}
