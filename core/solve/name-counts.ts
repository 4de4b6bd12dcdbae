import { nameRange } from '../discrete/name-range.ts';
import type { Portfolio, Segment } from '../frontier/segment.ts';
import { objectiveDefinitionOf, type Objective } from '../objectives/registry.ts';
import { basisOf } from '../objectives/risk-basis.ts';
import { isHeld } from '../rules/definition.ts';
import { indices } from '../vectors.ts';
import { aimOf } from './optimise.ts';
import { problemOf } from './problem-of.ts';
import { proofOf, run, withTimeLeft, type RunOptions } from './run.ts';
import { DEFAULT_TIME_LIMIT_SECONDS, type Inputs, type NameCountOptions, type NameCountRisk } from './types.ts';
import { verifyPortfolio } from './verify.ts';

const MOST_COUNTS = 14;
/** Every count gets a glance first, so that the whole curve appears before any proof is attempted. */
const GLANCE_SECONDS = 0.15;
const UNLIMITED_SHARE = 0.2;

interface Answer extends NameCountRisk {
  portfolio?: Portfolio;
}

/** The least risk for each limit on names, in place of the mandate's own limit for the whole fund. */
export async function riskByNames(inputs: Inputs, options: NameCountOptions = {}): Promise<NameCountRisk[]> {
  const begun = performance.now();
  const objective: Objective = { kind: 'min-risk', ...basisOf(inputs.mandate.objective), minReturn: options.minReturn };
  const rules = inputs.mandate.rules.filter((rule) => rule.kind !== 'holdings-count' || rule.by !== undefined);
  const unlimited = { ...inputs, mandate: { ...inputs.mandate, objective, rules } };
  const counts = options.counts?.toSorted((a, b) => a - b) ?? (await spreadOfCounts(unlimited, options));
  const answers: Answer[] = counts.map((names) => ({ names, status: 'unknown', variance: null, gap: Infinity }));
  const curve = (): NameCountRisk[] => answers.map(({ portfolio: _portfolio, ...answer }) => answer);
  for (const longest of [GLANCE_SECONDS, Infinity]) {
    const open = indices(answers.length).filter(
      (k) => answers[k].status === 'unknown' || answers[k].status === 'stopped',
    );
    for (const [turn, k] of open.entries()) {
      const { timeLimitSeconds: left = 0 } = withTimeLeft(options, begun);
      if (options.signal?.aborted || left === 0) return curve();
      const known = answers.flatMap(({ portfolio }): Segment[] =>
        portfolio ? [{ from: portfolio, to: portfolio, bow: 0 }] : [],
      );
      const timeLimitSeconds = Math.min(longest, left / (open.length - turn));
      const answer = await leastRisk(unlimited, counts[k], { ...options, timeLimitSeconds, known });
      answers[k] = { ...answer, gap: Math.min(answer.gap, answers[k].gap) };
      options.onProgress?.(curve());
    }
  }
  return curve();
}

async function leastRisk(unlimited: Inputs, names: number, options: RunOptions): Promise<Answer> {
  const { objective, rules } = unlimited.mandate;
  const inputs: Inputs = {
    ...unlimited,
    mandate: { ...unlimited.mandate, rules: [...rules, { kind: 'holdings-count', max: names }] },
  };
  const problem = problemOf(inputs);
  const { segments, unproved } = await run(problem, aimOf(objective), options);
  const portfolio = objectiveDefinitionOf(objective).choose(objective, segments);
  const { status, gap } = proofOf(unproved, 0);
  if (!portfolio) return { names, status: status === 'optimal' ? 'infeasible' : 'unknown', variance: null, gap };
  verifyPortfolio(inputs, problem, portfolio);
  return { names, status, variance: portfolio.variance, gap, portfolio };
}

/** From the fewest names possible to as many as are of any use, closer together where the curve is steep. */
async function spreadOfCounts(unlimited: Inputs, options: NameCountOptions): Promise<number[]> {
  const size = unlimited.universe.securities.length;
  const timeLimitSeconds =
    UNLIMITED_SHARE * Math.min(options.timeLimitSeconds ?? Infinity, DEFAULT_TIME_LIMIT_SECONDS / 3);
  const { portfolio } = await leastRisk(unlimited, size, { ...options, timeLimitSeconds });
  const fewest = Math.min(size, Math.max(1, nameRange(problemOf(unlimited)).fewest));
  const most = Math.max(fewest, portfolio?.weights.filter(isHeld).length ?? fewest);
  if (most - fewest < MOST_COUNTS) return indices(most - fewest + 1).map((k) => fewest + k);
  const spread = indices(MOST_COUNTS).map((k) =>
    Math.max(fewest + k, Math.round(fewest * (most / fewest) ** (k / (MOST_COUNTS - 1)))),
  );
  return [...new Set(spread)];
}
