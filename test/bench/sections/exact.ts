// The reference cases by the default method, until they are proved.
import { referenceCases } from '../reference-cases.ts';
import { area, gap, share, tableOf, time } from '../table.ts';
import { medianRun, solved } from '../timing.ts';

const SECONDS = 120;
/** A frontier this near the best known one matches it. */
const MATCH = 1e-5;

export const needsShared = true;

export function measure(limit: number): Promise<string> {
  return tableOf(referenceCases(), async ({ title, inputs, published, excessOf }) => {
    const frontier = await medianRun(3, () => solved(inputs, { timeLimitSeconds: Math.min(SECONDS, limit) }));
    const excess = excessOf(frontier);
    return {
      case: title,
      'delta-area': area(frontier),
      gap: gap(frontier),
      time: time(frontier.seconds),
      nodes: frontier.nodes,
      'best known': excess < MATCH ? 'matched' : `${share(excess)} over`,
      "Stein's area": published.area,
      "Stein's time": published.time,
    };
  });
}
