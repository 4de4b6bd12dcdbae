import { z } from 'zod';

/** The mandate file's `model`. */
export const modelSettingsSchema = z.strictObject({
  covariance: z.enum(['sample', 'exponential', 'ledoit-wolf']).optional(),
  /** In observations, for the exponentially weighted estimate. */
  halfLife: z.number().positive().optional(),
  periodsPerYear: z.number().positive().optional(),
});

export type ModelSettings = z.infer<typeof modelSettingsSchema>;
