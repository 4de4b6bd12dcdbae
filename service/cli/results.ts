import type { Portfolio } from '../../core/frontier/segment.ts';
import type { Compliance, RuleCheck } from '../../core/mandate/check.ts';
import { withIds, type Mandate } from '../../core/mandate/mandate.ts';
import { sentenceOf } from '../../core/rules/registry.ts';
import type { Infeasible, Inputs } from '../../core/solve/types.ts';
import type { Universe } from '../../core/universe/types.ts';
import { dot } from '../../core/vectors.ts';
import { list } from '../../core/words.ts';
import { fixed, percentage } from './format.ts';
import { EXIT, type Report } from './report.ts';
import { table } from './tables.ts';

export function portfolioJson({ securities }: Universe, { expectedReturn, variance, weights }: Portfolio): object {
  const held: [string, number][] = [];
  weights.forEach((weight, i) => weight !== 0 && held.push([securities[i].id, weight]));
  return { return: expectedReturn, variance, weights: Object.fromEntries(held) };
}

/** What a script needs in order to read, and to trust, a return or a variance. */
export function contextJson({
  universe: { benchmark },
  mandate,
  model,
  warnings,
}: Inputs & { warnings: string[] }): object {
  const benchmarkReturn = benchmark && dot(model.expectedReturns, benchmark);
  return {
    risk: mandate.objective.risk ?? 'total',
    benchmarkReturn,
    period: model.period,
    notes: model.notes,
    warnings,
  };
}

export function infeasibleReport({ rules }: Mandate, { status, conflict, message, seconds }: Infeasible): Report {
  return {
    exitStatus: EXIT.notCompliant,
    json: () => ({ status, conflict, message, seconds }),
    text: () => [
      `Infeasible. ${message}`,
      table(
        withIds(rules).filter(({ id }) => conflict.includes(id)),
        [
          { heading: 'Rule', cell: ({ id }) => id, isText: true },
          { heading: 'Says', cell: (rule) => sentenceOf(rule), isText: true },
        ],
      ),
    ],
  };
}

export function weightTable({ securities, benchmark }: Universe, weights: Float64Array): string {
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

export function complianceTable({ rules }: Compliance): string {
  const reading = ({ unit }: RuleCheck, value: number | null): string =>
    unit === 'weight' ? percentage(value) : fixed(value, unit === 'names' ? 0 : 3);
  return table(rules, [
    { heading: 'Rule', cell: ({ id }) => id, isText: true },
    { heading: 'Status', cell: verdict, isText: true },
    { heading: 'Value', cell: (rule) => reading(rule, rule.value) },
    { heading: 'Limit', cell: (rule) => reading(rule, rule.limit) },
    { heading: 'Headroom', cell: (rule) => reading(rule, rule.headroom) },
    { heading: 'Tightest', cell: ({ subject }) => subject ?? '', isText: true },
  ]);
}

/** A sentence for each rule that is broken or cannot be checked. */
export function findings({ rules }: Compliance): string {
  return rules
    .filter(({ status }) => status !== 'compliant')
    .map(({ id, sentence, status, offenders, reason }) => {
      const cause =
        status === 'unknown' ? `Unknown: ${reason?.replace(/\.$/, '')}.` : `Broken by ${list(offenders, 12)}.`;
      return `${id}: ${sentence}. ${cause}`;
    })
    .join('\n');
}

function verdict({ status, binding }: RuleCheck): string {
  if (status === 'compliant') return binding ? 'at limit' : 'ok';
  return status.toUpperCase();
}
