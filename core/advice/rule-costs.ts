import { orNull } from '../errors.ts';
import { evaluate } from '../frontier/portfolios.ts';
import type { Portfolio } from '../frontier/segment.ts';
import { checkRules, type RuleCheck } from '../mandate/check.ts';
import { easingsOf } from '../mandate/easing.ts';
import { inForce, type NamedRule } from '../mandate/mandate.ts';
import { settingOf } from '../mandate/setting.ts';
import { basisOf } from '../objectives/risk-basis.ts';
import { sentenceOf } from '../rules/registry.ts';
import type { Answer, Question } from '../solve/best.ts';
import { permits } from '../solve/can-hold.ts';
import { problemOf } from '../solve/problem-of.ts';
import { settleSoftRules } from '../solve/soft-rules.ts';
import { portfoliosOf, sweep } from '../solve/sweep.ts';
import type { Inputs, Runtime, SearchSettings } from '../solve/types.ts';
import { sum } from '../vectors.ts';

/** Lets the portfolio's own risk be met, whatever rounding did to it. */
const ROUNDING = 1 + 1e-9;

/** More return at the same risk, in the model's period. Unless it is proved, the truth may be more, or less by what `RuleCosts.spare` has missed. */
export interface Gain {
  /** Null while no compliant portfolio with so little risk is known. */
  value: number | null;
  isProved: boolean;
}

interface RuleCost {
  id: string;
  sentence: string;
  /** Whether the portfolio stands at one of the rule's limits. Under discrete rules, one that does not bind may still cost. */
  binding: boolean;
  /** Null for a rule that cannot be dropped: it allows cash or short sales, or another rule depends on it. */
  dropped: Gain | null;
  /** Each limit a notch wider. Null for a rule without a limit. */
  eased: (Gain & { sentence: string }) | null;
}

export interface RuleCosts {
  /** The portfolio's, on the objective's basis. */
  expectedReturn: number;
  risk: number;
  /** What the best compliant portfolio with that risk earns beyond this one. Each rule's gain is on top of it. */
  spare: Gain;
  /** The dearest first. Gains overlap, so they do not add up. */
  rules: RuleCost[];
}

export interface RuleCostOptions extends SearchSettings, Runtime {
  onProgress?(costs: RuleCosts): void;
}

/** What each rule costs at a portfolio's actual risk, by solving again without it and with it eased, in fractional shares. */
export async function ruleCosts(
  asked: Inputs,
  weights: Float64Array,
  options: RuleCostOptions = {},
): Promise<RuleCosts> {
  const begun = performance.now();
  const { inputs } = await settleSoftRules({ ...asked, model: { ...asked.model, standIn: undefined } }, options);
  const { universe, model, mandate } = inputs;
  const problem = problemOf(inputs);
  const portfolio = evaluate(problem, weights);
  const setting = settingOf(universe, mandate, model);
  const rules = inForce(mandate.rules);
  const checks = checkRules(rules, setting, weights);
  const cases: NamedRule[][] = [rules];
  const caseOf = (changed: NamedRule[]): number => cases.push(changed) - 1;
  const rows = rules.map((rule, k) => {
    const others = rules.filter((other) => other !== rule);
    const easing = easingsOf(rule, universe.securities.length).at(-1);
    const eased = easing?.by(easing.notch);
    const canDrop = !permits(rule, setting) && isSolvable(inputs, others);
    return {
      check: checks.rules[k],
      dropped: canDrop ? caseOf(others) : undefined,
      eased:
        eased && isSolvable(inputs, [...others, eased])
          ? { at: caseOf([...others, eased]), sentence: sentenceOf(eased) }
          : undefined,
    };
  });
  const objective = {
    kind: 'max-return' as const,
    ...basisOf(mandate.objective),
    maxRisk: Math.sqrt(portfolio.variance * ROUNDING),
  };
  const isCompliant = checks.status === 'compliant' && !mandate.trading?.wholeLots && isInvested(inputs, portfolio);
  // Every other case allows more than the mandate does, so the mandate's best portfolio is a start for each.
  const ask = (k: number, answers: readonly Answer[]): Question => {
    const changed = { ...inputs, mandate: { ...mandate, objective, rules: cases[k] } };
    const known = portfoliosOf([isCompliant ? { portfolio } : {}, answers[0], answers[k]]);
    return { inputs: changed, problem: problemOf(changed), known };
  };
  const costsOf = (answers: Answer[]): RuleCosts => report(portfolio, rows, answers);
  return costsOf(await sweep(cases.length, ask, options, begun, (answers) => options.onProgress?.(costsOf(answers))));
}

interface Row {
  check: RuleCheck;
  dropped?: number;
  eased?: { at: number; sentence: string };
}

function report({ expectedReturn, variance }: Portfolio, rows: Row[], answers: Answer[]): RuleCosts {
  const isSettled = ({ status }: Answer): boolean => status === 'optimal' || status === 'infeasible';
  const base = answers[0].portfolio?.expectedReturn ?? expectedReturn;
  const gainAt = (k: number): Gain => {
    const { portfolio } = answers[k];
    const gain = portfolio ? portfolio.expectedReturn - base : null;
    // A rule that allows more cannot lose anything, unless the portfolio itself is out of the mandate's reach.
    return {
      value: gain !== null && answers[0].portfolio ? Math.max(0, gain) : gain,
      isProved: isSettled(answers[0]) && isSettled(answers[k]),
    };
  };
  const rules = rows.map(({ check: { id, sentence, binding }, dropped, eased }) => ({
    ...{ id, sentence, binding },
    dropped: dropped === undefined ? null : gainAt(dropped),
    eased: eased ? { ...gainAt(eased.at), sentence: eased.sentence } : null,
  }));
  const size = ({ dropped, eased }: RuleCost): number => dropped?.value ?? eased?.value ?? 0;
  return {
    expectedReturn,
    risk: Math.sqrt(variance),
    spare: { value: answers[0].portfolio ? base - expectedReturn : null, isProved: isSettled(answers[0]) },
    rules: rules.sort((a, b) => size(b) - size(a)),
  };
}

function isInvested(inputs: Inputs, { weights }: Portfolio): boolean {
  const { lower, upper, rows } = problemOf(inputs);
  const invested = sum(weights);
  return (
    invested >= rows[0].min - 1e-10 &&
    invested <= rows[0].max + 1e-10 &&
    weights.every((weight, i) => weight >= lower[i] - 1e-10 && weight <= upper[i] + 1e-10)
  );
}

function isSolvable(inputs: Inputs, rules: NamedRule[]): boolean {
  return orNull(() => problemOf({ ...inputs, mandate: { ...inputs.mandate, rules } })) !== null;
}
