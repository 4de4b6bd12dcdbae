import { createRuntime, DEFAULT_THREADS, type WorkerPool } from './runtime.ts';

const pools = new Map<number, WorkerPool>();

/** The process's pool of this size. Idle threads live as long as the process, so a second pool would only add more. */
export function poolOf(threads = DEFAULT_THREADS): WorkerPool {
  if (!pools.has(threads)) pools.set(threads, createRuntime(threads));
  return pools.get(threads)!;
}
