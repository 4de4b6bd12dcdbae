import { orNull } from '../errors.ts';
import { constraintsOf } from '../mandate/constraints.ts';
import { easingsOf, type Easing } from '../mandate/easing.ts';
import type { NamedRule } from '../mandate/mandate.ts';
import { quotedRule } from '../rules/registry.ts';
import type { Universe } from '../universe/types.ts';
import type { Trial } from './can-hold.ts';
import { leastEasing, type Eased } from './least-easing.ts';
import type { Remedy } from './types.ts';

/** A conflict between more rules than this gets remedies for the first of them. */
const MOST_REMEDIES = 6;

/** Some rules, and the way to find out whether they can hold once one is changed. */
export interface Standard {
  rules: NamedRule[];
  trial: Trial;
}

export interface Standards {
  /** The rules to blame, and any that allow them more. */
  conflict: Standard;
  mandate: Standard;
  /** Where the others are in fractional shares and trades are wanted: whether whole lots can obey a changed mandate. */
  inLots?: Trial;
}

/** One rule's change: an easing, or else switching it off. */
interface Change {
  eased?: Eased;
  curesAll: boolean;
  caveat?: string;
}

/** For each rule to blame, its smallest change that lets the whole mandate hold, or failing that the rules of this conflict. */
export async function remediesFor(blamed: NamedRule[], universe: Universe, standards: Standards): Promise<Remedy[]> {
  const { conflict, mandate, inLots } = standards;
  const remedies: Remedy[] = [];
  for (const rule of blamed.slice(0, MOST_REMEDIES)) {
    const easings = easingsOf(rule, universe.securities.length);
    const [near, others] = [conflict, mandate].map(({ rules }) => rules.filter((other) => other !== rule));
    // The few rules of the conflict are quick to solve, and their answer is most often the whole mandate's.
    const local = await leastEasing(easings, near, conflict.trial);
    let change = await changeFor(easings, others, mandate.trial, local);
    if (inLots && change.curesAll) change = await confirmed(change, easings, others, inLots);
    const remedy = remedyOf(rule, change);
    if (isSound([...others, remedy.rule], universe)) remedies.push(remedy);
  }
  return remedies.sort((a, b) => Number(a.rule.enabled === false) - Number(b.rule.enabled === false));
}

/** The change that passes a stricter trial than `known` did. If none does, `known` stands and cures less than all. */
async function changeFor(easings: Easing[], others: NamedRule[], trial: Trial, known?: Eased): Promise<Change> {
  const eased = known && (await leastEasing(easings, others, trial, known));
  if (eased) return { eased, curesAll: true };
  return (await trial(others)) ? { curesAll: true } : { eased: known, curesAll: false };
}

/** A limit with nothing to spare in fractional shares most often needs a little more in lots. */
async function confirmed(change: Change, easings: Easing[], others: NamedRule[], inLots: Trial): Promise<Change> {
  const verdicts: (boolean | undefined)[] = [];
  const trial: Trial = async (rules) => {
    verdicts.push(await inLots(rules));
    return verdicts.at(-1);
  };
  const wider = await changeFor(easings, others, trial, change.eased);
  // Trials that only ran out of time are no reason to ask for much more, or to foretell another conflict.
  const { easing, steps = 0 } = change.eased ?? {};
  const isNear = wider.eased?.easing === easing && (wider.eased?.steps ?? 0) - steps <= (easing?.notch ?? 0) / 2;
  const isShown =
    verdicts[0] === false || (wider.curesAll ? isNear || verdicts.includes(false) : !verdicts.includes(undefined));
  return isShown ? wider : { ...change, caveat: 'whole lots may need more' };
}

function remedyOf(rule: NamedRule, { eased, curesAll, caveat }: Change): Remedy {
  const doubt = caveat ?? (eased?.isLeast === false && 'a smaller change may do');
  const words = eased ? eased.easing.wordsFor(eased.steps) : `switch off ${quotedRule(rule)}`;
  return {
    rule: eased ? eased.easing.by(eased.steps) : { ...rule, enabled: false },
    words: doubt ? `${words} (${doubt})` : words,
    curesAll,
  };
}

/** A change may take away a minimum holding that another rule depends on. */
function isSound(rules: NamedRule[], universe: Universe): boolean {
  return orNull(() => constraintsOf(rules, universe)) !== null;
}
