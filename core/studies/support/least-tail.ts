import { NoAnswerError } from '../../errors.ts';
import { solveProgramme } from '../../programme/glpk.ts';
import { constant, minus, plus, times, total, valueOf, type Linear } from '../../programme/linear.ts';
import { Programme } from '../../programme/programme.ts';
import { dot, indices, sum } from '../../vectors.ts';
import { ascending } from './statistics.ts';

const SECONDS = 60;

/** The least loss among the worst `1 - confidence` of the scenarios, and their mean. */
export function tailOf(losses: ArrayLike<number>, confidence: number): { edge: number; mean: number } {
  const [sorted, count] = [ascending(losses), (1 - confidence) * losses.length];
  const edge = sorted[sorted.length - Math.ceil(count - 1e-9)];
  return { edge, mean: edge + sum(sorted.map((loss) => Math.max(0, loss - edge))) / count };
}

/**
 * The weights with the least mean loss in the tail, or nothing if `state` allows none. It states the weights and their
 * limits. Few scenarios matter, so the programme starts with the worst for `start`, and takes in those that it missed.
 */
export async function leastTail(
  losses: Float64Array[],
  confidence: number,
  start: number[],
  state: (programme: Programme) => Linear[],
  onRound: () => Promise<void>,
): Promise<number[] | undefined> {
  const count = (1 - confidence) * losses.length;
  const largest = losses.reduce((most, each) => each.reduce((a, b) => Math.max(a, Math.abs(b)), most), 1);
  const included = new Set<number>();
  for (let weights = start, edge = -Infinity; ;) {
    await onRound();
    const own = losses.map((each) => dot(each, weights));
    const missed = indices(own.length).filter((s) => !included.has(s) && own[s] > edge + 1e-9);
    if (missed.length === 0) return weights;
    for (const s of missed.sort((a, b) => own[b] - own[a]).slice(0, Math.ceil(1.2 * count))) included.add(s);
    const programme = new Programme();
    const variables = state(programme);
    const level = programme.real(-largest, largest);
    const excesses = [...included].map((s) => {
      const excess = programme.real(0, 2 * largest);
      programme.atMost(minus(total(variables.map((weight, i) => times(losses[s][i], weight))), level), excess);
      return excess;
    });
    programme.objective = plus(level, times(1 / count, total(excesses)));
    const solution = programme.impossible
      ? ({ status: 'none' } as const)
      : await solveProgramme(programme, { seconds: SECONDS, gap: 0 });
    if (solution.status === 'none') return undefined;
    if (solution.status === 'unknown')
      throw new NoAnswerError('The least tail loss was not found in time. Use fewer scenarios.');
    weights = variables.map((variable) => valueOf(variable, solution.values));
    edge = valueOf(level, solution.values);
  }
}

export function requireEqual(programme: Programme, expression: Linear, value: number): void {
  programme.atMost(expression, constant(value));
  programme.atMost(constant(value), expression);
}
