import { onTestFinished } from 'vitest';
import { createService } from '../../../service/service.ts';
import { scratchDatabase } from '../../db/scratch.ts';
import { launchInProcess } from '../engine/in-process.ts';

export const file = (name: string, ...lines: string[]) => ({ name, bytes: new TextEncoder().encode(lines.join('\n')) });

/** Three uncorrelated synthetic securities, whose least-risk weights are 4/7, 2/7 and 1/7. The fund is worth 700,000. */
export const FILES = {
  securities: file(
    'securities.csv',
    'id,name,sector,price,lotSize,expectedReturn',
    'A,Alpha,Banks,10,100,0.04',
    'B,=Beta,Energy,20,10,0.07',
    'C,Gamma,Energy,50,1,0.1',
  ),
  covariance: file('covariance.csv', 'id,C,B,A', 'C,0.04,0,0', 'B,0,0.02,0', 'A,0,0,0.01'),
  benchmark: file('benchmark.csv', 'id,weight', 'B,0.5', 'A,0.5'),
  holdings: file('holdings.csv', 'id,quantity', 'C,7000', 'CASH,350000'),
};

/** A test of stopping, or of the engine's own process, passes `launchNodeEngine`. */
export function openService(databasePath = scratchDatabase(), launchEngine = launchInProcess) {
  const service = createService({ databasePath, launchEngine });
  onTestFinished(() => service.close());
  return { ...service, databasePath };
}

/** A service with one fund, into which `FILES` have been imported. */
export async function openFund(databasePath?: string) {
  const service = openService(databasePath);
  const { id: fundId, mandateId } = await service.call('createFund', { name: 'Test / fund', currency: 'EUR' });
  for (const [kind, content] of Object.entries(FILES))
    await service.call('importFile', { fundId, kind, file: content });
  const setRules = (rules, objective = { kind: 'min-risk' }) =>
    service.call('saveMandate', { mandateId, mandate: { name: 'Core', objective, rules } });
  const solve = (more = {}) => service.start('frontier', { mandateId, settings: {}, ...more }).result;
  const saveLeastRisk = async () =>
    service.call('savePortfolio', { runId: (await solve()).id, objective: { kind: 'min-risk' }, name: 'Calm' });
  return { ...service, fundId, mandateId, setRules, solve, saveLeastRisk };
}
