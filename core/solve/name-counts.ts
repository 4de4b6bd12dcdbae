import { nameRange } from '../discrete/name-range.ts';
import type { Objective } from '../objectives/registry.ts';
import { basisOf } from '../objectives/risk-basis.ts';
import { isHeld } from '../rules/definition.ts';
import { answerTo, type Answer, type Question } from './best.ts';
import { problemOf } from './problem-of.ts';
import { settleSoftRules } from './soft-rules.ts';
import { portfoliosOf, spreadOf, sweep } from './sweep.ts';
import { DEFAULT_TIME_LIMIT_SECONDS, type Inputs, type NameCountOptions, type NameCountRisk } from './types.ts';

const MOST_COUNTS = 14;
const UNLIMITED_SHARE = 0.2;

/** The least risk for each limit on names, in place of the mandate's own limit for the whole fund. */
export async function riskByNames(inputs: Inputs, options: NameCountOptions = {}): Promise<NameCountRisk[]> {
  const begun = performance.now();
  const objective: Objective = { kind: 'min-risk', ...basisOf(inputs.mandate.objective), minReturn: options.minReturn };
  const rules = inputs.mandate.rules.filter((rule) => rule.kind !== 'holdings-count' || rule.by !== undefined);
  const { inputs: unlimited } = await settleSoftRules(
    { ...inputs, mandate: { ...inputs.mandate, objective, rules } },
    options,
  );
  const counts = options.counts?.toSorted((a, b) => a - b) ?? (await spreadOfCounts(unlimited, options));
  const curveOf = (answers: Answer[]): NameCountRisk[] =>
    answers.map(({ status, gap, portfolio }, k) => ({
      names: counts[k],
      status,
      variance: portfolio?.variance ?? null,
      gap,
    }));
  const ask = (k: number, answers: readonly Answer[]): Question => ({
    ...withAtMost(unlimited, counts[k]),
    known: portfoliosOf(answers),
  });
  return curveOf(await sweep(counts.length, ask, options, begun, (answers) => options.onProgress?.(curveOf(answers))));
}

function withAtMost(unlimited: Inputs, names: number): Question {
  const { mandate } = unlimited;
  const inputs: Inputs = {
    ...unlimited,
    mandate: { ...mandate, rules: [...mandate.rules, { kind: 'holdings-count', max: names }] },
  };
  return { inputs, problem: problemOf(inputs) };
}

/** From the fewest names possible to as many as are of any use. */
async function spreadOfCounts(unlimited: Inputs, options: NameCountOptions): Promise<number[]> {
  const size = unlimited.universe.securities.length;
  const timeLimitSeconds =
    UNLIMITED_SHARE * Math.min(options.timeLimitSeconds ?? Infinity, DEFAULT_TIME_LIMIT_SECONDS / 3);
  const { portfolio } = await answerTo(withAtMost(unlimited, size), { ...options, timeLimitSeconds });
  const fewest = Math.min(size, Math.max(1, nameRange(problemOf(unlimited)).fewest));
  return spreadOf(fewest, Math.max(fewest, portfolio?.weights.filter(isHeld).length ?? fewest), MOST_COUNTS);
}
