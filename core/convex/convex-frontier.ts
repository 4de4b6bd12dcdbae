import { reevaluate, segmentsOf } from '../frontier/portfolios.ts';
import type { Segment } from '../frontier/segment.ts';
import type { Problem } from '../problem/problem.ts';
import { Tracer } from './tracer.ts';

/** The whole frontier of a problem without its caps, fees and discrete rules; empty if it is infeasible. */
export function convexFrontier(problem: Problem): Segment[] {
  const tracer = new Tracer(problem);
  return reevaluate({ ...problem, discrete: [] }, segmentsOf(tracer.trace(), tracer));
}
