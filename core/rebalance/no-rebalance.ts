import type { Best } from '../solve/best.ts';
import { whyNoOptimum } from '../solve/no-optimum.ts';
import type { Infeasible } from '../solve/types.ts';
import { withinPrices } from '../trading/book.ts';
import { listTrials, whyNoList } from '../trading/no-list.ts';
import { list } from '../words.ts';
import { listTestOf } from './list-test.ts';
import type { Plan } from './plan.ts';
import type { RebalanceOptions } from './types.ts';

/** For a plan that provably has no list. */
export async function whyNoRebalance(
  plan: Plan,
  fractional: Best,
  options: RebalanceOptions,
  begun: number,
): Promise<Infeasible> {
  const test = listTestOf(plan);
  const inLots = listTrials(test, options, begun)(true);
  const infeasible =
    fractional.status === 'infeasible'
      ? await whyNoOptimum(plan.inputs, { ...options, inLots }, begun, (problem) => withinPrices(plan.book, problem))
      : await whyNoList(plan.requestFor(plan.book.weights), test, options, begun);
  return withOtherBars(plan, infeasible);
}

/** These are no rules of the mandate, so no conflict names them, though they may be part of one. */
function withOtherBars({ book: { ledger, lines }, inputs }: Plan, infeasible: Infeasible): Infeasible {
  const { securities } = inputs.universe;
  const unpriced = lines.flatMap(({ id, unitValue }, i) =>
    unitValue > 0 || securities[i].investable === false ? [] : id,
  );
  const sentences = [
    infeasible.message,
    ...(unpriced.length > 0 ? [`There is no price at which to buy ${list(unpriced)}.`] : []),
    ...(ledger?.barred.length ? [`The wash-sale window also bars buying ${list(ledger.barred)}.`] : []),
  ];
  return { ...infeasible, message: sentences.join(' ') };
}
