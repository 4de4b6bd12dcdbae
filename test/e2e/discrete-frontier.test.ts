import { expect, it } from 'vitest';
import { startUser } from './steps.ts';

it('streams a discrete frontier, keeps the best on Stop, and refines a range of it', async () => {
  const user = await startUser({ spawned: true });
  const { page, button, panel, see } = user;
  const search = page.getByRole('status', { name: 'Search' });

  await page.getByRole('button', { name: 'Open the sample fund' }).click();
  await see('Breach', panel('Funds'));
  await user.choose('Mandate in force', 'Focused');

  // Twelve names out of 250 are far from proved when the first frontier arrives.
  await user.goTo('Mandate');
  await page.getByRole('button', { name: /^Hold at most 20 names/ }).click();
  await user.enter('At most', '12');
  await see('Hold at most 12 names');

  await user.goTo('Frontier');
  await see(/Within \d/, search);
  await expect.poll(() => user.figure('Names')).toBeLessThanOrEqual(12);
  await button('Stop').click();
  await button('Search further').waitFor();
  await see(/Within \d/, search);

  await page.getByRole('tab', { name: 'Name changes' }).click();
  await see('Out:', panel('Details'));
  const chart = page.getByRole('slider');
  await chart.press('Home');
  await chart.press('+');
  await see('This range:', search);

  await button('Settings').click();
  await user.enter('Time limit', '90');
  await button('Done').click();
  const leastRisk = await user.figure('Risk');
  await button('Refine this range').click();
  await see('of 90 s', search);
  await button('Stop').click();
  await button('Recompute').waitFor();
  await expect.poll(() => user.figure('Risk')).toBeLessThanOrEqual(leastRisk);

  await page.getByRole('tab', { name: 'Risk by number of names' }).click();
  await button('Compute at any return').click();
  await page.getByRole('img', { name: 'Least risk by number of names' }).locator('canvas').waitFor();
  const image = await user.savedFile(() => button('Save the chart as an image').click());
  expect([image.name, image.text.slice(1, 4)]).toEqual(['risk-by-names.png', 'PNG']);
});
