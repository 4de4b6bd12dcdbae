import { expect, it } from 'vitest';
import { priceFile, startUser } from './steps.ts';

it('jumps to the compromise, and keeps actual risk beside a frontier of ranks', async () => {
  const user = await startUser();
  const { button, see } = user;
  await user.createFund('Doubtful');
  await user.offerFiles({ 'prices.csv': priceFile(['A', 'B', 'C', 'D']) });
  await user.acceptFile('prices.csv');

  await user.goTo('Frontier');
  await button('Least risk').click();
  await expect.poll(() => user.figure('Names')).toBeGreaterThan(0);
  const least = await user.figure('Risk');
  await button('Compromise').click();
  await expect.poll(() => user.figure('Risk')).toBeGreaterThan(least);

  await user.goTo('Data');
  await user.choose('Treat the estimates', 'Ranks in the history');
  await see('Expected returns are replaced by mean ranks');
  await user.goTo('Frontier');
  await button('Recompute').click();
  await see('Rank risk');
  await button('Least risk').click();
  // Equal weights have no rank risk, and more actual risk than the least.
  await expect.poll(() => user.cell('A', 'Weight').innerText()).toBe('25.00%');
  expect(await user.figure('Risk')).toBeGreaterThan(least);

  await user.goTo('Data');
  await user.choose('Treat the estimates', 'Bootstrapped intervals');
  await see('95% intervals are bootstrapped');
  await user.goTo('Mandate');
  await user.choose('Objective', 'Robust compromise');
  await user.goTo('Frontier');
  await button('Recompute').click();
  await see(/distance from the ideal/i);
});
