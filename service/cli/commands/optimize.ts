import { checkRules } from '../../../core/mandate/check.ts';
import { objectiveDefinitionOf } from '../../../core/objectives/registry.ts';
import { optimise } from '../../../core/solve/optimise.ts';
import type { Universe } from '../../../core/universe/types.ts';
import { sum } from '../../../core/vectors.ts';
import { duration, modelNotes, percentage, proofInWords, rate, risk, riskHeading } from '../format.ts';
import { loadInputs } from '../inputs.ts';
import { EXIT, type Report } from '../report.ts';
import { complianceTable, infeasibleReport, portfolioJson, contextJson } from '../results.ts';
import { prepareSearch, type SearchFlags } from '../search.ts';
import { figures, table } from '../tables.ts';

export async function optimize(file: string, flags: SearchFlags): Promise<Report> {
  const search = prepareSearch(flags);
  const inputs = loadInputs(file);
  const { universe, mandate } = inputs;
  const result = await search((options) => optimise(inputs, options));
  if (result.status === 'infeasible') return infeasibleReport(mandate, result);

  const { status, gap, seconds, portfolio } = result;
  const aim = objectiveDefinitionOf(mandate.objective).sentence(mandate.objective);
  return {
    exitStatus: EXIT.result,
    json: () => ({ status, gap, seconds, ...contextJson(inputs), ...portfolioJson(universe, portfolio) }),
    text: () => [
      `${mandate.name}. ${aim}: ${proofInWords(result)}, in ${duration(seconds)}.`,
      figures({
        'Expected return': rate(portfolio.expectedReturn),
        [riskHeading(inputs)]: risk(portfolio.variance),
        Names: String(portfolio.weights.filter((weight) => weight !== 0).length),
        Cash: percentage(1 - sum(portfolio.weights)),
      }),
      weightTable(universe, portfolio.weights),
      complianceTable(checkRules(mandate.rules, universe, portfolio.weights)),
      modelNotes(inputs),
    ],
  };
}

function weightTable({ securities, benchmark }: Universe, weights: Float64Array): string {
  const held = securities
    .map((security, i) => ({ ...security, weight: weights[i], inBenchmark: benchmark?.[i] }))
    .filter(({ weight }) => weight !== 0)
    .sort((a, b) => b.weight - a.weight);
  return table(held, [
    { heading: 'Security', cell: ({ id }) => id, isText: true },
    { heading: 'Name', cell: ({ name }) => name ?? '', isText: true },
    { heading: 'Sector', cell: ({ sector }) => sector ?? '', isText: true },
    { heading: 'Weight', cell: ({ weight }) => percentage(weight) },
    { heading: 'Benchmark', cell: ({ inBenchmark }) => percentage(inBenchmark) },
  ]);
}
