import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { parseMandate } from '../../core/formats/mandate-file.ts';
import type { Portfolio } from '../../core/frontier/segment.ts';
import {
  DEFAULT_TIME_LIMIT_SECONDS,
  searchSettingsSchema,
  type Frontier,
  type SearchSettings,
} from '../../core/solve/types.ts';
import type { Universe } from '../../core/universe/types.ts';
import { DEFAULT_THREADS } from '../engine/runtime.ts';
import { andThen, id, type CallHandlers, type JobHandlers } from './definition.ts';
import { byIdentifier, inOrderOf } from './weights.ts';
import type { OpenFrontier, Origin } from './workspace.ts';

const returnRange = z
  .strictObject({ low: z.number(), high: z.number() })
  .refine(({ low, high }) => low <= high, 'the low return is above the high one');

export const frontierCalls: CallHandlers<'latestRun'> = {
  latestRun: {
    request: z.strictObject({ mandateId: id }),
    run: ({ mandateId }, { store }) => store.runs.latest(store.mandates.get(mandateId).id),
  },
};

export const frontierJobs: JobHandlers<'frontier' | 'riskByNames'> = {
  frontier: {
    request: z.strictObject({
      mandateId: id,
      settings: searchSettingsSchema,
      resume: z.strictObject({ runId: id, range: returnRange.optional() }).optional(),
    }),
    start({ mandateId, settings: chosen, resume: resumed }, workspace, onProgress) {
      const { store, engine, searches } = workspace;
      const { draft, currency, snapshot, origin } = workspace.presentInputs(mandateId);
      const [mandate, settings] = [parseMandate(draft), withDefaults(chosen)];
      const resume = resumed && {
        frontier: resumable(workspace.frontier(resumed.runId), origin, snapshot.universe),
        range: resumed.range,
      };
      const search: { best?: OpenFrontier } = {};
      searches.set(mandateId, search);
      const job = engine.start('frontier', snapshot, { mandate, settings, resume, currency }, (found) => {
        search.best = { ...found, ...origin };
        onProgress?.(found.view);
      });
      const result = job.result.finally(() => searches.get(mandateId) === search && searches.delete(mandateId));
      return andThen({ ...job, result }, (outcome) => {
        if ('conflict' in outcome) return outcome;
        // The fund may have been deleted while the search ran.
        store.funds.get(snapshot.fundId);
        return store.runs.create({ ...origin, settings, resumed, frontier: outcome.view }, outcome.weights);
      });
    },
  },

  riskByNames: {
    request: z.strictObject({ mandateId: id, minReturn: z.number().optional(), settings: searchSettingsSchema }),
    start({ mandateId, minReturn, settings }, workspace, onProgress) {
      const { draft, snapshot } = workspace.presentInputs(mandateId);
      const request = { mandate: parseMandate(draft), minReturn, settings: withDefaults(settings) };
      return workspace.engine.start('riskByNames', snapshot, request, onProgress);
    },
  },
};

/** Spelt out, so that a run's record does not depend on what the defaults were at the time. */
export function withDefaults({
  method = 'exact',
  timeLimitSeconds = DEFAULT_TIME_LIMIT_SECONDS,
  threads = DEFAULT_THREADS,
  seed = 1,
}: SearchSettings): Required<SearchSettings> {
  return { method, timeLimitSeconds, threads, seed };
}

/** The frontier as the solver gave it, provided that its inputs still stand. */
function resumable({ view, weights, ...earlier }: OpenFrontier, origin: Origin, universe: Universe): Frontier {
  if (earlier.mandateVersionId !== origin.mandateVersionId || earlier.snapshotId !== origin.snapshotId) {
    throw new InputError('The mandate or the data has changed since that frontier was found. Find a new one.');
  }
  const aligned = (end: Portfolio): Portfolio => ({
    ...end,
    weights: inOrderOf(universe, byIdentifier(weights.ids, end.weights)),
  });
  const segments = weights.segments.map(({ from, to, bow }) => ({ from: aligned(from), to: aligned(to), bow }));
  const { status, gap, seconds, method, ideal, unproved, nodes } = view;
  return { status, gap, seconds, method, ideal, unproved, nodes, segments };
}
