// Proofs on one thread and on two.
import type { Frontier } from '../../../core/solve/types.ts';
import { referenceCases } from '../reference-cases.ts';
import { figure, gap, tableOf, time } from '../table.ts';
import { medianRun, solved } from '../timing.ts';

const CASES = ['port3-buyin5', 'port4-buyin5', 'port3-k10', 'port4-k10'];
const SECONDS = 120;

export const needsShared = true;

export function measure(limit: number): Promise<string> {
  const timeLimitSeconds = Math.min(SECONDS, limit);
  const cases = referenceCases().filter(({ name }) => CASES.includes(name));
  return tableOf(cases, async ({ title, inputs }) => {
    const on = (threads: number) => medianRun(3, () => solved(inputs, { threads, timeLimitSeconds }));
    const [one, two] = [await on(1), await on(2)];
    const areProved = one.status === 'optimal' && two.status === 'optimal';
    return {
      case: title,
      'one thread': outcomeOf(one),
      'two threads': outcomeOf(two),
      'speed-up': areProved ? figure(one.seconds / two.seconds) : '',
    };
  });
}

const outcomeOf = (frontier: Frontier) => `${time(frontier.seconds)}, ${gap(frontier)}`;
