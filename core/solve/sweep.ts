import type { Portfolio, Segment } from '../frontier/segment.ts';
import { indices } from '../vectors.ts';
import { withTimeLeft, type RunOptions } from './run.ts';

/** Every limit gets a glance first, so that the whole curve appears before any proof is attempted. */
const GLANCE_SECONDS = 0.15;

/** The best portfolio under one limit. */
export interface Swept {
  status: 'optimal' | 'stopped' | 'infeasible' | 'unknown';
  gap: number;
  portfolio?: Portfolio;
}

/** Solves under each of some limits, from the tightest up, sharing the time. An answer under one starts the search under the next. */
export async function sweep(
  limits: readonly number[],
  solve: (limit: number, options: RunOptions) => Promise<Swept>,
  options: RunOptions,
  begun: number,
  onProgress: (answers: Swept[]) => void,
): Promise<Swept[]> {
  const answers: Swept[] = limits.map(() => ({ status: 'unknown', gap: Infinity }));
  for (const longest of [GLANCE_SECONDS, Infinity]) {
    const open = indices(answers.length).filter((k) => ['unknown', 'stopped'].includes(answers[k].status));
    for (const [turn, k] of open.entries()) {
      const { timeLimitSeconds: left = 0 } = withTimeLeft(options, begun);
      if (options.signal?.aborted || left === 0) return answers;
      const known = answers
        .slice(0, k + 1)
        .flatMap(({ portfolio }): Segment[] => (portfolio ? [{ from: portfolio, to: portfolio, bow: 0 }] : []));
      const timeLimitSeconds = Math.min(longest, left / (open.length - turn));
      const answer = await solve(limits[k], { ...options, timeLimitSeconds, known });
      answers[k] = { ...answer, gap: Math.min(answer.gap, answers[k].gap) };
      onProgress(answers);
      await options.breathe?.();
    }
  }
  return answers;
}

/** Up to `count` whole numbers from `fewest` to `most`, closer together at the low end, where a curve is steep. */
export function spreadOf(fewest: number, most: number, count: number): number[] {
  if (most - fewest < count) return indices(most - fewest + 1).map((k) => fewest + k);
  const spread = indices(count).map((k) =>
    Math.max(fewest + k, Math.round(fewest * (most / fewest) ** (k / (count - 1)))),
  );
  return [...new Set(spread)];
}
