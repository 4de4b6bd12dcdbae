import { z } from 'zod';
import { sum, sumAt } from '../vectors.ts';
import { percent } from '../words.ts';
import { defineRule, ruleBase, share, WEIGHT_TOLERANCE } from './definition.ts';
import { groupsNamed } from './scope.ts';

const schema = z
  .strictObject({
    ...ruleBase,
    kind: z.literal('concentration'),
    by: z.string().min(1).optional(),
    threshold: share,
    cap: share,
    total: share,
  })
  .refine(({ threshold, cap }) => threshold < cap, 'the threshold must be below the cap');

/** No issuer (or other group) above the cap, and those strictly above the threshold, counted whole, within the total. */
export const concentration = defineRule({
  schema,
  title: 'Threshold, cap and total',
  fields: [
    { key: 'by', label: 'Group by', input: 'attribute', optional: true },
    { key: 'cap', label: 'Each at most', input: 'percent', eases: 'up' },
    { key: 'threshold', label: 'Those above', input: 'percent', eases: 'up' },
    { key: 'total', label: 'Together at most', input: 'percent', eases: 'up' },
  ],
  example: { kind: 'concentration', threshold: 0.05, cap: 0.25, total: 0.5 },
  unit: 'weight',
  sentence: ({ by = 'issuer', threshold, cap, total }) =>
    `Each ${by} at most ${percent(cap)}, and those above ${percent(threshold)} together at most ${percent(total)}`,
  measure({ by = 'issuer', threshold, cap, total }, universe, weights) {
    const each = Array.from(groupsNamed(universe, by), ([subject, members]) => ({
      subject,
      value: sumAt(weights, members),
      max: cap,
      members,
    }));
    const large = each.filter(({ value }) => value > threshold + WEIGHT_TOLERANCE);
    const together = {
      subject: `Total above ${percent(threshold)}`,
      value: sum(large.map(({ value }) => value)),
      max: total,
      offenders: large.map(({ subject }) => subject),
      members: large.flatMap(({ members }) => members),
    };
    return [together, ...each];
  },
  constrain({ by = 'issuer', threshold, cap, total }, universe, builder) {
    const groups = [...groupsNamed(universe, by).values()];
    for (const members of groups) builder.limitTotal(members, -Infinity, cap);
    builder.addDiscrete({ kind: 'threshold', groups, threshold, cap, total });
  },
});
