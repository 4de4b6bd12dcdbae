import { describe, expect, it } from 'vitest';
import { launchNodeEngine } from '../../../service/engine/launcher.ts';
import { scratchDatabase } from '../../db/scratch.ts';
import { openFund, openService } from './workbench.ts';

const VARIANCES = { A: 0.01, B: 0.02, C: 0.04 };
const BENCHMARK = { A: 0.5, B: 0.5, C: 0 };

function riskOf(weights, origin = { A: 0, B: 0, C: 0 }) {
  const weightOf = (id) => weights.find((entry) => entry.id === id)?.weight ?? 0;
  return Math.hypot(
    ...Object.entries(VARIANCES).map(([id, variance]) => Math.sqrt(variance) * (weightOf(id) - origin[id])),
  );
}

describe('runs', () => {
  it.each(['total', 'active'])('describe any portfolio on a frontier of %s risk by both risks', async (risk) => {
    const { call, setRules, solve } = await openFund();
    await setRules([], { kind: 'min-risk', risk });
    const { id: runId, frontier } = await solve();
    const origin = risk === 'active' ? BENCHMARK : undefined;
    for (const minReturn of [0.06, 0.075, 0.1]) {
      const view = await call('portfolioOnRun', { runId, objective: { kind: 'min-risk', minReturn } });
      expect(view.expectedReturn).toBeCloseTo(minReturn, 12);
      expect(view.risk).toBeCloseTo(riskOf(view.weights), 12);
      expect(view.trackingError).toBeCloseTo(riskOf(view.weights, BENCHMARK), 12);
      expect(view.place.variance).toBeCloseTo(riskOf(view.weights, origin) ** 2, 12);
    }
    expect(frontier.basis).toBe(risk);
    expect(frontier.securities[0].variance).toBeCloseTo(riskOf([{ id: 'A', weight: 1 }], origin) ** 2, 12);
    expect(frontier.holdings.variance).toBeCloseTo(riskOf([{ id: 'C', weight: 0.5 }], origin) ** 2, 12);
    const tooHigh = call('portfolioOnRun', { runId, objective: { kind: 'min-risk', minReturn: 0.2 } });
    await expect(tooHigh).rejects.toThrow(/20% is out of reach/);
  });

  it('stay as they were when the data and the mandate change, and cannot then be resumed', async () => {
    const { call, fundId, mandateId, setRules, solve } = await openFund();
    const run = await solve({ settings: { seed: 7 } });
    expect(run.settings).toMatchObject({ method: 'exact', timeLimitSeconds: 30, seed: 7 });
    const lookUp = () => call('portfolioOnRun', { runId: run.id, objective: { kind: 'max-sharpe' } });
    const before = await lookUp();
    await setRules([{ kind: 'position', max: 0.34 }]);
    await call('removeSource', { fundId, kind: 'covariance' });
    expect(await call('latestRun', { mandateId })).toEqual(run);
    expect(await lookUp()).toEqual(before);
    await expect(solve({ resume: { runId: run.id } })).rejects.toThrow(/has changed/);
  });

  it('give the least risk for each number of names', async () => {
    const { start, mandateId } = await openFund();
    const curve = await start('riskByNames', { mandateId, settings: {} }).result;
    // Uncorrelated securities combine as resistors do in parallel.
    expect(curve.map(({ names, variance }) => [names, Math.round(1 / variance)])).toEqual([
      [1, 100],
      [2, 150],
      [3, 175],
    ]);
  });

  it('stream a hard search, answer look-ups meanwhile, keep the best when stopped, and go on from it', async () => {
    const { call, start } = openService(scratchDatabase(), launchNodeEngine);
    const { mandateId } = await call('openExample', { example: 'sample' });
    const objective = { kind: 'min-risk' };
    const rules = [
      { kind: 'holdings-count', max: 25 },
      { kind: 'position', max: 0.06 },
    ];
    await call('saveMandate', {
      mandateId,
      mandate: { name: 'Hard', objective: { ...objective, risk: 'active' }, rules },
    });
    const runUntil = async (request) => {
      const first = Promise.withResolvers();
      const job = start(
        'frontier',
        { mandateId, settings: { timeLimitSeconds: 600, threads: 2 }, ...request },
        first.resolve,
      );
      await Promise.race([first.promise, job.result]);
      const meanwhile = await call('portfolioInSearch', { mandateId, objective });
      job.stop();
      return { meanwhile, run: await job.result };
    };

    const { meanwhile, run } = await runUntil({});
    expect(meanwhile.weights.length).toBeLessThanOrEqual(25);
    expect(run.frontier.status).toBe('stopped');
    expect(run.frontier.curves[0].from.variance).toBeLessThanOrEqual(meanwhile.place.variance * (1 + 1e-9));
    expect(await call('portfolioInSearch', { mandateId, objective })).toBeNull();

    const { run: further } = await runUntil({ resume: { runId: run.id } });
    expect(further.resumed).toEqual({ runId: run.id });
    expect(further.frontier.curves[0].from.variance).toBeLessThanOrEqual(
      run.frontier.curves[0].from.variance * (1 + 1e-9),
    );
  });
});
