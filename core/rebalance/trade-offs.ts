import { varianceOf } from '../risk/risk-model.ts';
import type { Answer, Question } from '../solve/best.ts';
import { settleSoftRules } from '../solve/soft-rules.ts';
import { portfoliosOf, spreadOf, sweep } from '../solve/sweep.ts';
import { DEFAULT_TIME_LIMIT_SECONDS } from '../solve/types.ts';
import { dot } from '../vectors.ts';
import { ownAnswer, solveFractional, tradingTo } from './fractional.ts';
import { Plan } from './plan.ts';
import type { RebalanceInputs, TradeOff, TradeOffOptions } from './types.ts';

const MOST_TURNOVERS = 30;
const MOST_COUNTS = 16;
const UNLIMITED_SHARE = 0.1;

/** What each further step of turnover, or each further trade, would buy, in fractional shares. */
export async function tradeOffs(inputs: RebalanceInputs, options: TradeOffOptions): Promise<TradeOff[]> {
  const begun = performance.now();
  const { by, onProgress } = options;
  const free = { ...inputs.mandate, rules: inputs.mandate.rules.filter(({ kind }) => kind !== by) };
  const { rules: others } = (await settleSoftRules(new Plan({ ...inputs, mandate: free }).inputs, options)).inputs
    .mandate;
  const planUnder = (max?: number): Plan =>
    new Plan({
      ...inputs,
      mandate: { ...inputs.mandate, rules: max === undefined ? others : [...others, { kind: by, max }] },
    });
  const unlimited = planUnder();
  const limits = options.limits?.toSorted((a, b) => a - b) ?? (await usefulLimits(unlimited, options));
  const curveOf = (answers: Answer[]): TradeOff[] =>
    answers.map(({ status, gap, gapIn, score, portfolio }, k) => ({
      limit: limits[k],
      status,
      gap,
      ...(gapIn && { gapIn }),
      figures: portfolio ? { ...figuresOf(unlimited, portfolio.weights), ...(gapIn && { score }) } : null,
    }));
  const ask = (k: number, answers: readonly Answer[]): Question | Answer => {
    const plan = planUnder(limits[k]);
    return (
      ownAnswer(plan) ?? { inputs: plan.inputs, problem: plan.problem, known: portfoliosOf(answers.slice(0, k + 1)) }
    );
  };
  return curveOf(await sweep(limits.length, ask, options, begun, (answers) => onProgress?.(curveOf(answers))));
}

/** From no trading to as much as the other rules would have. */
async function usefulLimits(unlimited: Plan, options: TradeOffOptions): Promise<number[]> {
  const timeLimitSeconds = UNLIMITED_SHARE * (options.timeLimitSeconds ?? DEFAULT_TIME_LIMIT_SECONDS);
  const { portfolio } = await solveFractional(unlimited, { ...options, timeLimitSeconds });
  const { turnover, trades } = portfolio
    ? tradingTo(unlimited, portfolio.weights)
    : { turnover: 0.2, trades: MOST_COUNTS };
  if (options.by === 'trade-count') return [0, ...spreadOf(1, Math.max(1, trades), MOST_COUNTS)];
  // Each percentage point at first, and then ever longer steps.
  const points = Math.max(1, Math.ceil(100 * turnover - 1e-6));
  return [0, ...spreadOf(1, points, MOST_TURNOVERS)].map((point) => point / 100);
}

function figuresOf(plan: Plan, weights: Float64Array): NonNullable<TradeOff['figures']> {
  const { model, universe } = plan.inputs;
  const riskFrom = (centre?: Float64Array): number => Math.sqrt(varianceOf(model.risk, weights, centre));
  return {
    expectedReturn: dot(model.expectedReturns, weights),
    variance: varianceOf(model.risk, weights, plan.problem.benchmark),
    risk: riskFrom(),
    trackingError: universe.benchmark ? riskFrom(universe.benchmark) : null,
    ...tradingTo(plan, weights),
  };
}
