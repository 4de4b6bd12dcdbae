import { z } from 'zod';
import { InputError } from '../errors.ts';
import { modelSettingsSchema } from '../estimation/settings.ts';
import { dataSchema } from '../formats/data-entries.ts';
import { LIMITS, overLimit } from '../formats/limits.ts';
import { objectiveSchema } from '../objectives/registry.ts';
import { ruleSchema, type Rule } from '../rules/registry.ts';
import { tradingTermsSchema } from '../trading/terms.ts';

export const MANDATE_FORMAT = 1;

/** What a fund aims for and what it must obey. */
export const mandateSchema = z.strictObject({
  name: z.string().default('Mandate'),
  objective: objectiveSchema.default({ kind: 'min-risk' }),
  rules: z
    .array(ruleSchema)
    .max(LIMITS.rules, `there are ${overLimit(LIMITS.rules, 'rules')}`)
    .default([])
    .superRefine(checkUniqueIds),
  trading: tradingTermsSchema.optional(),
});

/** A mandate with the files that it runs on. Paths are absolute, or relative to the mandate file. */
export const mandateFileSchema = mandateSchema.extend({
  format: z.literal(MANDATE_FORMAT, `this version of Ambit reads format ${MANDATE_FORMAT}`),
  data: dataSchema,
  model: modelSettingsSchema.default({}),
});

export type Mandate = z.infer<typeof mandateSchema>;
export type MandateFile = z.infer<typeof mandateFileSchema>;
export type NamedRule = Rule & { id: string };

/** Gives each rule without an id its kind as one, numbered from the second on. */
export function withIds(rules: readonly Rule[]): NamedRule[] {
  const taken = new Set(rules.map(({ id }) => id));
  return rules.map((rule) => {
    if (rule.id !== undefined) return { ...rule, id: rule.id };
    let id: string = rule.kind;
    for (let count = 2; taken.has(id); count++) id = `${rule.kind}-${count}`;
    taken.add(id);
    return { ...rule, id };
  });
}

/** The rules that are switched on. */
export function inForce(rules: readonly Rule[]): NamedRule[] {
  return withIds(rules).filter(({ enabled }) => enabled !== false);
}

/** The rules that every portfolio must obey. */
export function hardRules(rules: readonly Rule[]): NamedRule[] {
  return inForce(rules).filter(({ priority }) => priority === undefined);
}

/** Runs a step of a rule's definition, so that any complaint names the rule. */
export function forRule<Result>(rule: NamedRule, step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    if (error instanceof InputError) error.message = `Rule "${rule.id}": ${error.message.replace(/\.$/, '')}.`;
    throw error;
  }
}

function checkUniqueIds(rules: Rule[], context: z.RefinementCtx): void {
  const ids = rules.flatMap(({ id }) => id ?? []);
  const seen = new Set<string>();
  const repeated = ids.find((id) => seen.has(id) || !seen.add(id));
  if (repeated !== undefined) context.addIssue(`two rules have the id "${repeated}"`);
}
