import { InputError } from '../errors.ts';
import { list } from '../words.ts';
import type { Study } from './frame/definition.ts';
import { iteratedCte } from './iterated-cte.ts';
import { tradingPath } from './trading-path.ts';

/** Within each group, in the order of the Studies screen. */
export const STUDIES: readonly Study[] = [
  // Planning
  tradingPath,
  // Specialist
  iteratedCte,
];

export function studyOf(kind: string): Study {
  const study = STUDIES.find((each) => each.kind === kind);
  if (study) return study;
  const kinds = STUDIES.map((each) => each.kind);
  throw new InputError(`There is no study "${kind}". The studies are ${list(kinds, Infinity)}.`);
}
