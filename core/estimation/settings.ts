import { z } from 'zod';
import { ratingsSchema, returnSchema, viewSchema } from '../views/view.ts';

/** A year's, for implied returns. */
export const DEFAULT_BENCHMARK_RETURN = 0.05;

/** The mandate file's `model`. */
export const modelSettingsSchema = z.strictObject({
  covariance: z.enum(['sample', 'exponential', 'ledoit-wolf', 'sector-country', 'principal-components']).optional(),
  /** In observations, for the exponentially weighted estimate. */
  halfLife: z.number().positive().optional(),
  /** How many principal components. */
  components: z.int().min(1).optional(),
  periodsPerYear: z.number().positive().optional(),
  /** What views start from: the securities' own returns or historical means, or those that the benchmark implies. */
  expectedReturns: z.enum(['own', 'implied']).optional(),
  /** These two scale implied returns, in the model's period. */
  benchmarkReturn: returnSchema.optional(),
  riskFree: returnSchema.optional(),
  views: z.array(viewSchema).optional(),
  ratings: ratingsSchema.optional(),
});

export type ModelSettings = z.infer<typeof modelSettingsSchema>;

/** Unless told otherwise, a view or a return for the benchmark asks for implied returns. */
export function startsFromImplied({ expectedReturns, benchmarkReturn, views = [] }: ModelSettings): boolean {
  return expectedReturns ? expectedReturns === 'implied' : views.length > 0 || benchmarkReturn !== undefined;
}
