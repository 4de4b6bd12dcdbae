import { expect, it } from 'vitest';
import { priceFile, startUser } from './steps.ts';

it('takes the least CVaR from the mandate, along its frontier, to a saved portfolio’s risk', async () => {
  const user = await startUser();
  const { page, button, see } = user;
  const score = async () => parseFloat(await page.getByLabel('Selected score').locator('strong').innerText());
  const cvar = async () => parseFloat(await page.getByLabel('Scenario measures').locator('td').nth(1).innerText());

  await user.createFund('Cautious');
  await user.offerFiles({ 'prices.csv': priceFile(['A', 'B', 'C', 'D', 'E']) });
  await user.acceptFile('prices.csv');
  await user.goTo('Mandate');
  await user.choose('Objective', 'Least CVaR');
  await user.enter('Confidence', '90');

  await user.goTo('Frontier');
  await see('Frontier of CVaR at 90%');
  await button('Recompute').waitFor();
  await see('Proved optimal', page.getByRole('status', { name: 'Search' }));
  await see('the 104 weeks from 2022-01-07');
  const least = await score();
  await page.getByRole('tab', { name: 'Scenario risk' }).click();
  await expect.poll(cvar).toBe(least);

  await page.getByRole('slider').press('End');
  await expect.poll(() => user.figure('Names')).toBe(1);
  const highest = await score();
  expect(highest).toBeGreaterThan(least);
  await button('Save portfolio').click();
  await user.enter('Name', 'Bold');
  await see('Saved “Bold”');

  await user.goTo('Risk');
  await page.getByRole('tab', { name: 'Scenario risk' }).click();
  await expect.poll(cvar).toBe(highest);
  await user.enter('Confidence', '99');
  await see('CVaR at 99%');
  expect(await cvar()).toBeGreaterThan(highest);

  await user.goTo('Records');
  await see(/^Proved optimal, at 25 returns$/);

  await user.goTo('Mandate');
  await user.choose('Objective', 'Least mean absolute deviation');
  await user.goTo('Frontier');
  await button('Objective').click();
  await see(/^\s*This frontier was computed for another objective\. Recompute it\.\s*$/);
  expect(await user.figure('Expected return')).toBeNaN();
});
