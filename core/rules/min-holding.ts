import { z } from 'zod';
import { list, percent } from '../words.ts';
import { defineRule, isHeld, leastSize, ruleBase } from './definition.ts';
import { securitiesNamed } from './scope.ts';

const schema = z.strictObject({
  ...ruleBase,
  kind: z.literal('min-holding'),
  weight: leastSize,
  ids: z.array(z.string()).min(1).optional(),
});

/** x = 0 or |x| >= weight. */
export const minHolding = defineRule({
  schema,
  title: 'Minimum holding',
  fields: [
    { key: 'weight', label: 'At least', input: 'percent', eases: 'down' },
    { key: 'ids', label: 'Only these securities', input: 'securities', optional: true },
  ],
  example: { kind: 'min-holding', weight: 0.01 },
  unit: 'weight',
  sentence: ({ weight, ids }) => `Any holding ${ids ? `of ${list(ids)} ` : ''}at least ${percent(weight)}`,
  measure: ({ weight, ids }, universe, weights) =>
    securitiesNamed(universe, ids)
      .filter((security) => isHeld(weights[security]))
      .map((security) => ({
        subject: universe.securities[security].id,
        value: Math.abs(weights[security]),
        min: weight,
        members: [security],
      })),
  constrain({ weight, ids }, universe, builder) {
    if (weight > 0) builder.addDiscrete({ kind: 'minimum', members: securitiesNamed(universe, ids), weight });
  },
});
