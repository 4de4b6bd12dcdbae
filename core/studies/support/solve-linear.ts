import { NoAnswerError } from '../../errors.ts';
import { valueOf, type Linear } from '../../programme/linear.ts';
import { Part } from '../../programme/part.ts';
import type { Programme } from '../../programme/programme.ts';

const SECONDS = 60;

/** The unknowns at a linear programme's optimum, or nothing if it has no solution. `onRound` may throw to stop it. */
export async function solveLinear(
  programme: Programme,
  unknowns: Linear[],
  onRound?: () => Promise<void>,
): Promise<number[] | undefined> {
  if (programme.impossible) return undefined;
  const goesOn = async (): Promise<boolean> => (await onRound?.(), true);
  const { bound, values } = await new Part(programme).relax({ seconds: SECONDS, goesOn });
  if (bound === Infinity) return undefined;
  if (!values || bound < valueOf(programme.objective, values))
    throw new NoAnswerError('The best mix was not found in time. Give fewer bonds or scenarios.');
  return unknowns.map((unknown) => valueOf(unknown, values));
}
