import type { Channel, Runtime, SearchSettings } from '../solve/types.ts';
import {
  errorIn,
  runErrand,
  type ErrandName,
  type ErrandOrder,
  type ErrandReport,
  type RequestOf,
  type ResultOf,
} from './errands.ts';

/** One thread, which does one errand at a time. */
export type Lane = <Name extends ErrandName>(
  name: Name,
  request: RequestOf<Name>,
  timeLimitSeconds?: number,
) => Promise<ResultOf<Name>>;

/** This thread and the workers that the options allow, but no more lanes than there is work for. */
export function lanesFor(work: number, options: SearchSettings & Runtime): Lane[] {
  const { method, seed, signal, breathe, threads = 1 } = options;
  const helpers = Math.min(threads, work) - 1;
  const own: Lane = (name, request, timeLimitSeconds) =>
    runErrand(name, request, { method, seed, timeLimitSeconds, signal, breathe }) as never;
  const channels = (helpers > 0 && options.workers?.(helpers)) || [];
  return [own, ...channels.map((channel) => laneOver(channel, { method, seed }, signal))];
}

/** One worker, which leaves this thread free, or this thread if the host has no workers. */
export function laneAside(options: SearchSettings & Runtime): Lane {
  return lanesFor(2, { ...options, threads: 2 }).at(-1)!;
}

/** Gives each item in turn to the first lane that is free. A failure lets the others end what they have begun. */
export async function shareOut<Item, Taker = Lane>(
  items: readonly Item[],
  lanes: readonly Taker[],
  work: (item: Item, lane: Taker, left: number) => Promise<void>,
): Promise<void> {
  let next = 0;
  const drain = async (lane: Taker): Promise<void> => {
    try {
      while (next < items.length) await work(items[next], lane, items.length - next++);
    } finally {
      next = items.length;
    }
  };
  // The workers are set going first, since this thread will then be busy.
  const ends = await Promise.allSettled(lanes.toReversed().map(drain));
  for (const end of ends) if (end.status === 'rejected') throw end.reason;
}

function laneOver(channel: Channel, settings: SearchSettings, signal?: AbortSignal): Lane {
  const stop = (): void => channel.post({ kind: 'stop' } satisfies ErrandOrder);
  return (name, request, timeLimitSeconds) =>
    new Promise((resolve, reject) => {
      channel.listen((message) => {
        const report = message as ErrandReport;
        signal?.removeEventListener('abort', stop);
        if (report.kind === 'threw') reject(errorIn(report));
        else resolve(report.result as never);
      });
      channel.post({
        kind: 'errand',
        name,
        request,
        settings: { ...settings, timeLimitSeconds },
      } satisfies ErrandOrder);
      if (signal?.aborted) stop();
      signal?.addEventListener('abort', stop, { once: true });
    });
}
