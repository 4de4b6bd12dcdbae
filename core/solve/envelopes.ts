import { portfolioAlong, type Segment } from '../frontier/segment.ts';
import { constraintsOf } from '../mandate/constraints.ts';
import { hardRules } from '../mandate/mandate.ts';
import { isHeld } from '../rules/definition.ts';
import { definitionOf, type Rule } from '../rules/registry.ts';
import type { Universe } from '../universe/types.ts';
import type { EnvelopeSummary } from './types.ts';

/** The rules whose readings name, as offenders, the groups above a threshold. */
const ABOUT_THRESHOLDS = ['ucits-5-10-40', 'concentration', 'one-exception', 'issue-count', 'issue-size'];

interface Choices {
  held: Set<string>;
  above: Set<string>;
}

/** Groups a frontier's segments by their discrete choices, and says what changes from each group to the next. */
export function summariseEnvelopes(
  segments: readonly Segment[],
  rules: readonly Rule[],
  universe: Universe,
): EnvelopeSummary[] {
  const { discrete, trades } = constraintsOf(rules, universe);
  if (discrete.length === 0 && !(trades && (trades.count < Infinity || trades.least > 0))) return [];
  const namesAreChosen = discrete.length === 0 || discrete.some(({ kind }) => kind !== 'threshold');
  const summaries: EnvelopeSummary[] = [];
  let before: Choices | undefined;
  for (const segment of segments) {
    const choices = choicesOf(portfolioAlong(segment, 0.5).weights, rules, universe);
    const { held, above } = before ?? choices;
    const names = { added: onlyIn(choices.held, held), dropped: onlyIn(held, choices.held) };
    const groups = { raised: onlyIn(choices.above, above), lowered: onlyIn(above, choices.above) };
    const changes = [...Object.values(groups), ...(namesAreChosen ? Object.values(names) : [])].flat();
    const last = summaries.at(-1);
    if (last && changes.length === 0) last.high = segment.to.expectedReturn;
    else
      summaries.push({
        low: segment.from.expectedReturn,
        high: segment.to.expectedReturn,
        names: choices.held.size,
        ...names,
        ...groups,
      });
    before = choices;
  }
  return summaries;
}

function onlyIn(these: Set<string>, others: Set<string>): string[] {
  return [...these].filter((item) => !others.has(item));
}

function choicesOf(weights: Float64Array, rules: readonly Rule[], universe: Universe): Choices {
  const thresholds = hardRules(rules).filter(({ kind }) => ABOUT_THRESHOLDS.includes(kind));
  const readings = thresholds.flatMap((rule) => definitionOf(rule).measure(rule, universe, weights));
  return {
    held: new Set(universe.securities.filter((_, security) => isHeld(weights[security])).map(({ id }) => id)),
    above: new Set(readings.flatMap(({ offenders = [] }) => offenders)),
  };
}
