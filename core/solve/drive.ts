import type { Steps } from '../discrete/search.ts';
import { DEFAULT_TIME_LIMIT_SECONDS, type Runtime, type SearchSettings } from './types.ts';

const BREATH_MILLISECONDS = 4;
const FIRST_REPORT_MILLISECONDS = 60;
const REPORT_MILLISECONDS = 250;
/** Reports take at most one part in this many of the time. */
const REPORT_SHARE = 12;

/** Takes a search's steps until they end, the time is up or the caller stops it. `report` says whether it had anything to tell. */
export async function drive(
  steps: Steps,
  { timeLimitSeconds = DEFAULT_TIME_LIMIT_SECONDS, signal, breathe }: SearchSettings & Runtime,
  begun: number,
  report?: () => boolean,
): Promise<void> {
  let nextBreath = begun + BREATH_MILLISECONDS;
  let nextReport = begun + FIRST_REPORT_MILLISECONDS;
  for (const _step of steps) {
    const now = performance.now();
    if (signal?.aborted || now >= begun + 1000 * timeLimitSeconds) break;
    if (now >= nextReport && report?.())
      nextReport = now + Math.max(REPORT_MILLISECONDS, REPORT_SHARE * (performance.now() - now));
    if (now < nextBreath) continue;
    await breathe?.();
    nextBreath = performance.now() + BREATH_MILLISECONDS;
  }
}
