import { InputError } from '../errors.ts';
import { ConstraintBuilder } from '../problem/constraint-builder.ts';
import type { Constraints } from '../problem/problem.ts';
import { definitionOf, type Rule } from '../rules/registry.ts';
import type { Universe } from '../universe/types.ts';
import { list } from '../words.ts';
import { forRule, withIds } from './mandate.ts';

/** What the rules allow. Throws an `InputError` that names any rule which does not fit the universe. */
export function constraintsOf(rules: readonly Rule[], universe: Universe): Constraints {
  const builder = new ConstraintBuilder(universe.securities.length);
  const named = withIds(rules);
  for (const rule of named) forRule(rule, () => definitionOf(rule).constrain(rule, universe, builder));
  const constraints = builder.build();
  for (const rule of named) forRule(rule, () => requireMinimumHoldings(rule, universe, constraints));
  return constraints;
}

function requireMinimumHoldings(rule: Rule, universe: Universe, { lower, discrete }: Constraints): void {
  const forced = definitionOf(rule).needsMinimumHolding?.(rule, universe) ?? [];
  if (forced.length === 0) return;
  const sized = new Set(discrete.flatMap((constraint) => (constraint.kind === 'minimum' ? constraint.members : [])));
  const unsized = forced.filter((security) => !sized.has(security) && lower[security] <= 0);
  if (unsized.length === 0) return;
  const ids = list(
    unsized.map((security) => universe.securities[security].id),
    3,
  );
  throw new InputError(`it needs a min-holding rule that covers ${ids}, or a token holding would satisfy it`);
}
