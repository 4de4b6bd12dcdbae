import type { Model } from '../estimation/model.ts';
import { DEFAULT_CONFIDENCE, isScenarioObjective, type ScenarioTerms } from '../objectives/scenario-risk.ts';
import { objectiveDefinitionOf, type Objective } from '../objectives/registry.ts';
import type { Universe } from '../universe/types.ts';
import { dot, indices } from '../vectors.ts';
import { capitalised, counted } from '../words.ts';
import {
  conditionalValueAtRisk,
  lowerPartialMoment,
  meanAbsoluteDeviation,
  measureFor,
  smoothed,
  valueAtRisk,
  worstLoss,
} from './measures.ts';
import { outcomesOf, scenarioOf, type Scenarios } from './scenarios.ts';
import type { Measures } from './titles.ts';

const FEWEST_IN_TAIL = 5;

export interface DownsideRisk {
  id: string;
  weight: number;
  /** (Mx)_i / x'Mx, where M has the second moments about the target of the periods that fall short. Null if none does. */
  downsideBeta: number | null;
  /** Its part of the CVaR. The parts sum to the whole. */
  toCvar: number;
}

export interface ScenarioReport extends Pick<Scenarios, 'count' | 'period' | 'note'> {
  /** Present where the history is too short for the measures to be trusted. */
  caution?: string;
  confidence: number;
  targets: { total: number; active: number | null };
  total: Measures;
  /** Of the returns over the benchmark's. */
  active: Measures | null;
  /** Whether the next figure, and the securities', are of those active returns. */
  isActive: boolean;
  /** Of the returns once smoothed by a kernel. A record from an earlier version lacks it. */
  smoothedSemideviation?: number;
  /** Those in the portfolio, or away from the benchmark if `isActive`. */
  securities: DownsideRisk[];
}

/** Every scenario measure of a portfolio; nothing without scenarios. */
export function scenarioReport(
  { universe: { securities, benchmark }, model: { scenarios } }: { universe: Universe; model: Model },
  weights: Float64Array,
  { confidence = DEFAULT_CONFIDENCE, target = 0, risk }: ScenarioTerms = {},
): ScenarioReport | null {
  if (!scenarios) return null;
  const { count, period, note } = scenarios;
  const centre = risk === 'active' ? benchmark : undefined;
  const targets = { total: centre ? 0 : target, active: benchmark ? (centre ? target : 0) : null };
  const outcomes = outcomesOf(scenarios, weights, centre);
  const betas = downsideBetas(scenarios, outcomes, target, centre);
  const caution = cautionOn(scenarios, confidence, !betas && outcomes.some((outcome) => outcome !== 0));
  const tailLosses = meansUnder(scenarios, tailChances(outcomes, confidence)).map((mean) => 0 - mean);
  return {
    ...{ count, period, note, confidence, targets, isActive: centre !== undefined },
    ...(caution && { caution }),
    total: measuresOf(outcomesOf(scenarios, weights), confidence, targets.total),
    active: benchmark ? measuresOf(outcomesOf(scenarios, weights, benchmark), confidence, targets.active!) : null,
    smoothedSemideviation: Math.sqrt(lowerPartialMoment(smoothed(outcomes), target, 2)),
    securities: securities.flatMap(({ id }, i) => {
      const bet = weights[i] - (centre?.[i] ?? 0);
      if (weights[i] === 0 && bet === 0) return [];
      return { id, weight: weights[i], downsideBeta: betas?.[i] ?? null, toCvar: bet * tailLosses[i] };
    }),
  };
}

/** The objective's own measure of some weights, if it has one. */
export function scenarioStanding(
  { universe, model }: { universe: Universe; model: Model },
  objective: Objective,
  weights: Float64Array,
): { score: { value: number; title: string; period: string } } | undefined {
  if (!model.scenarios || !isScenarioObjective(objective)) return undefined;
  const centre = objective.risk === 'active' ? universe.benchmark : undefined;
  const value = measureFor(objective, outcomesOf(model.scenarios, weights, centre));
  const title = capitalised(objectiveDefinitionOf(objective).score!(objective)!);
  return { score: { value, title, period: model.scenarios.period } };
}

function cautionOn({ count, period }: Scenarios, confidence: number, neverFallsShort: boolean): string | undefined {
  if (neverFallsShort) return `No ${period} falls short, which says more of a short history than of safety.`;
  const tail = count * (1 - confidence);
  if (tail >= FEWEST_IN_TAIL - 1e-9) return undefined;
  return `VaR and CVaR rest on only the worst ${counted(Math.ceil(tail - 1e-9), period)}.`;
}

function measuresOf(outcomes: Float64Array, confidence: number, target: number): Measures {
  return {
    valueAtRisk: valueAtRisk(outcomes, confidence),
    cvar: conditionalValueAtRisk(outcomes, confidence),
    worstLoss: worstLoss(outcomes),
    meanAbsoluteDeviation: meanAbsoluteDeviation(outcomes),
    meanShortfall: lowerPartialMoment(outcomes, target, 1),
    semideviation: Math.sqrt(lowerPartialMoment(outcomes, target, 2)),
    shortfallChance: lowerPartialMoment(outcomes, target, 0),
  };
}

/** Athayde's: each security's return less the target, and less that of `centre`, regressed on the portfolio's shortfalls. */
function downsideBetas(
  scenarios: Scenarios,
  outcomes: Float64Array,
  target: number,
  centre?: Float64Array,
): Float64Array | undefined {
  const shortfalls = outcomes.map((outcome) => Math.min(0, outcome - target));
  const size = dot(shortfalls, shortfalls);
  // Less than this is a solver's rounding about a semivariance of zero.
  if (size < 1e-20) return undefined;
  const moments = meansUnder(scenarios, shortfalls);
  const hurdle = shortfalls.reduce((total, shortfall) => total + target * shortfall, centre ? dot(centre, moments) : 0);
  return moments.map((moment) => (moment - hurdle) / size);
}

/** Each scenario's chance, given that it is in the tail. */
function tailChances(outcomes: Float64Array, confidence: number): Float64Array {
  const length = outcomes.length * (1 - confidence);
  const chances = new Float64Array(outcomes.length);
  indices(outcomes.length)
    .sort((a, b) => outcomes[a] - outcomes[b])
    .forEach((t, place) => (chances[t] = Math.max(0, Math.min(1, length - place)) / length));
  return chances;
}

/** Each security's returns, summed with a factor for each scenario. */
function meansUnder(scenarios: Scenarios, factors: Float64Array): Float64Array {
  const totals = new Float64Array(scenarios.returns.length / scenarios.count);
  factors.forEach((factor, t) => factor !== 0 && scenarioOf(scenarios, t).forEach((x, i) => (totals[i] += factor * x)));
  return totals;
}
