import type { Segment } from '../frontier/segment.ts';
import { shared } from '../kernels/shared-memory.ts';
import { sharedRisk } from '../risk/risk-model.ts';
import { lanesFor, shareOut } from '../threads/lanes.ts';
import { indices } from '../vectors.ts';
import type { Answer, Question } from './best.ts';
import { withTimeLeft } from './run.ts';
import type { Runtime, SearchSettings } from './types.ts';

/** Every question gets a glance first, so that the whole curve appears before any proof is attempted. */
const GLANCE_SECONDS = 0.15;

/** Answers a row of related questions on all threads, sharing the time. Each is put in the light of the answers so far, which may settle it. */
export async function sweep(
  count: number,
  ask: (k: number, answers: readonly Answer[]) => Question | Answer,
  options: SearchSettings & Runtime,
  begun: number,
  onProgress: (answers: Answer[]) => void,
): Promise<Answer[]> {
  const answers: Answer[] = indices(count).map(() => ({ status: 'unknown', gap: Infinity }));
  const lanes = lanesFor(count, options);
  for (const longest of [GLANCE_SECONDS, Infinity]) {
    const open = indices(count).filter((k) => ['unknown', 'stopped'].includes(answers[k].status));
    await shareOut(open, lanes, async (k, lane, waiting) => {
      const { timeLimitSeconds: left = 0 } = withTimeLeft(options, begun);
      if (options.signal?.aborted || left === 0) return;
      const asked = ask(k, answers);
      const seconds = Math.min(longest, left / Math.ceil(waiting / lanes.length));
      const answer = 'status' in asked ? asked : await lane('best', lanes.length > 1 ? light(asked) : asked, seconds);
      answers[k] = { ...answer, gap: Math.min(answer.gap, answers[k].gap) };
      onProgress(answers);
      await options.breathe?.();
    });
  }
  return answers;
}

/** The portfolios among some answers, to start another search from. */
export function portfoliosOf(answers: readonly Pick<Answer, 'portfolio'>[]): Segment[] {
  return answers.flatMap(({ portfolio }) => (portfolio ? { from: portfolio, to: portfolio, bow: 0 } : []));
}

/** Up to `count` whole numbers from `fewest` to `most`, closer together at the low end, where a curve is steep. */
export function spreadOf(fewest: number, most: number, count: number): number[] {
  if (most - fewest < count) return indices(most - fewest + 1).map((k) => fewest + k);
  const spread = indices(count).map((k) =>
    Math.max(fewest + k, Math.round(fewest * (most / fewest) ** (k / (count - 1)))),
  );
  return [...new Set(spread)];
}

/** A question that crosses threads without a copy of the risk model. */
function light({ inputs, problem, known }: Question): Question {
  const risk = sharedRisk(inputs.model.risk);
  const scenarios = inputs.model.scenarios && {
    ...inputs.model.scenarios,
    returns: shared(inputs.model.scenarios.returns),
  };
  return {
    inputs: { ...inputs, model: { ...inputs.model, risk, scenarios } },
    problem: { ...problem, risk: inputs.model.standIn ? sharedRisk(problem.risk) : risk },
    known,
  };
}
