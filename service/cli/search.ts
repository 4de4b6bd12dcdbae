import type { Method, Runtime, SearchSettings } from '../../core/solve/types.ts';
import { createRuntime } from '../engine/runtime.ts';
import { ProgressLine } from './progress.ts';

/** One Ctrl-C can arrive several times: from the terminal, from npm and from the launcher. */
const ECHO_MS = 1000;
const INTERRUPTED = 130;

export interface SearchFlags {
  timeLimit: number;
  method: Method;
  threads?: number;
  seed?: number;
}

export type SearchOptions = SearchSettings & Runtime & { timeLimitSeconds: number };

type Solve<Result> = (options: SearchOptions, progress: ProgressLine) => Promise<Result>;

/**
 * Starts the search threads, so that they warm up while the files are read. The function returned lends a solve those
 * threads and a progress line, and lets Ctrl-C stop it.
 */
export function prepareSearch(flags: SearchFlags): <Result>(solve: Solve<Result>) => Promise<Result> {
  const pool = createRuntime(flags.threads);
  const settings = { timeLimitSeconds: flags.timeLimit, method: flags.method, threads: pool.threads, seed: flags.seed };
  return async (solve) => {
    const progress = new ProgressLine();
    const interrupt = watchForInterrupt();
    try {
      return await pool.lend((runtime) => solve({ ...settings, ...runtime }, progress), interrupt.signal);
    } finally {
      interrupt.release();
      progress.end();
    }
  };
}

/** The first Ctrl-C aborts the signal. A later one ends the process, for a user who will not wait. */
function watchForInterrupt(): { signal: AbortSignal; release(): void } {
  const controller = new AbortController();
  let firstAt: number | undefined;
  function interrupt(): void {
    firstAt ??= performance.now();
    if (performance.now() - firstAt > ECHO_MS) process.exit(INTERRUPTED);
    controller.abort();
  }
  process.on('SIGINT', interrupt);
  // After an interrupt the listener stays, or an echo would end the process while it prints.
  return { signal: controller.signal, release: () => controller.signal.aborted || process.off('SIGINT', interrupt) };
}
