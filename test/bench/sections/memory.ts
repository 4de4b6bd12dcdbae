// The peak memory of a search that is far from a proof, with its threads.
import { syntheticDense, TEN_NAMES } from '../markets.ts';
import { gap, tableOf, time } from '../table.ts';
import { solved } from '../timing.ts';

const SECONDS = 300;
const SHARES_OF_TIME = [0.1, 0.25, 0.5, 0.75];

const peak = () => `${Math.round(process.resourceUsage().maxRSS / 1024)} MB`;

export function measure(limit: number): Promise<string> {
  const timeLimitSeconds = Math.min(SECONDS, limit);
  return tableOf([syntheticDense(1000, TEN_NAMES)], async (inputs) => {
    const peaks = { before: peak() };
    const timers = SHARES_OF_TIME.map((share) => share * timeLimitSeconds).map((seconds) =>
      setTimeout(() => (peaks[`by ${time(seconds)}`] = peak()), 1000 * seconds),
    );
    // Progress is asked for, as the workbench does, because reports take memory too.
    const frontier = await solved(inputs, { timeLimitSeconds, onProgress: () => undefined });
    timers.forEach(clearTimeout);
    peaks[`by ${time(frontier.seconds)}`] = peak();
    return { case: '1,000, dense, 10 names', ...peaks, nodes: frontier.nodes, gap: gap(frontier) };
  });
}
