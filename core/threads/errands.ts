import { checkFund, rebalanceFund } from '../batch/fund-errands.ts';
import { serveSearch } from '../discrete/worker.ts';
import { InputError, NoAnswerError } from '../errors.ts';
import { answerTo } from '../solve/best.ts';
import type { Channel, Runtime, SearchSettings } from '../solve/types.ts';

/** Whole pieces of work that any thread can do. What they take and give is plain data. */
const ERRANDS = { best: answerTo, rebalanceFund, checkFund };

export type ErrandName = keyof typeof ERRANDS;
export type RequestOf<Name extends ErrandName> = Parameters<(typeof ERRANDS)[Name]>[0];
export type ResultOf<Name extends ErrandName> = Awaited<ReturnType<(typeof ERRANDS)[Name]>>;

export type ErrandOrder =
  { kind: 'errand'; name: ErrandName; request: unknown; settings: SearchSettings } | { kind: 'stop' };
export type ErrandReport = { kind: 'done'; result: unknown } | { kind: 'threw'; isInput: boolean; message: string };

export function runErrand(name: ErrandName, request: unknown, options: SearchSettings & Runtime): Promise<unknown> {
  return ERRANDS[name](request as never, options);
}

export function errorIn({ isInput, message }: Extract<ErrandReport, { kind: 'threw' }>): Error {
  return isInput ? new InputError(message) : new NoAnswerError(message);
}

/** Runs on a worker thread: it does errands one at a time, or takes part in a search. */
export function serveThread(channel: Channel, breathe: Runtime['breathe']): void {
  let searcher: (message: unknown) => void = () => undefined;
  let stopper = new AbortController();
  serveSearch({ post: (message) => channel.post(message), listen: (listener) => (searcher = listener) });
  channel.listen((message) => {
    const order = message as ErrandOrder;
    if (order.kind === 'stop') return stopper.abort();
    if (order.kind !== 'errand') return searcher(message);
    stopper = new AbortController();
    void reportOn(order, { signal: stopper.signal, breathe }).then((report) => channel.post(report));
  });
}

async function reportOn(
  { name, request, settings }: Extract<ErrandOrder, { kind: 'errand' }>,
  runtime: Runtime,
): Promise<ErrandReport> {
  try {
    return { kind: 'done', result: await runErrand(name, request, { ...settings, ...runtime }) };
  } catch (error) {
    return {
      kind: 'threw',
      isInput: error instanceof InputError,
      message: error instanceof Error ? error.message : String(error),
    };
  }
}
