import { expect, it } from 'vitest';
import { priceFile, startUser } from './steps.ts';

const stat = (within, label) => within.locator('dl', { hasText: label }).locator('strong').first().innerText();

it('takes a factor model and a ratings list to a split of risk', async () => {
  const user = await startUser();
  const { page, button, panel, see } = user;
  await user.createFund('Test fund');
  await user.offerFiles({
    'specific.csv': 'id,variance\nA,0.02\nB,0.03\nC,0.01',
    'exposures.csv': 'id,Value\nA,1\nB,-1\nC,0',
    'factors.csv': 'id,Value\nValue,0.01',
  });
  await user.acceptFile('a factor model');
  await user.offerFiles({ 'index.csv': 'id,weight\nA,0.4\nB,0.4\nC,0.2' });
  await user.acceptFile('index.csv');

  await user.goTo('Views');
  await page.getByRole('tab', { name: 'Buy, hold and sell' }).click();
  await button('Buy A').click();
  await button('Sell B').click();
  // A switch from B to A has a variance of 0.04 in the factor and 0.05 of its own, so 3% takes a tenth of the fund.
  await user.enter('Target tracking error', '3');
  await expect.poll(() => user.cell('A', 'Weight').innerText()).toBe('50.00%');
  await button('Save portfolio').click();
  await user.enter('Name', 'Ratings');
  await see('Saved “Ratings”');

  await user.goTo('Risk');
  expect(await stat(panel('Risk in brief'), 'Active share')).toBe('10.0%');
  const parts = await panel('By factor').locator('tr td:nth-last-child(2)').allInnerTexts();
  expect(parts).toEqual(['1.667%', '1.333%', '3.000%']);

  await page.getByRole('tab', { name: 'Tracking-error budget' }).click();
  await button('Add sleeve').click();
  await user.enter('Information ratio of Sleeve 1', '0.25');
  await expect.poll(() => stat(panel('Sleeves'), "Fund's tracking error")).toBe('4.00%');
  await user.enter('Cap of Sleeve 1', '3');
  await see('A target of 1% is out of reach');
  await user.restart();
  await see('at their caps, the sleeves add 0.75%');
});

it('tracks an index that is known only as a series, with few names', async () => {
  const user = await startUser();
  const { page, button, panel, see } = user;
  await user.createFund('Tracker');
  await user.offerFiles({ 'prices.csv': priceFile(['Index', 'A', 'B', 'C', 'D', 'E']) });
  await user.acceptFile('prices.csv');
  await user.choose('Index series', 'Index');
  await see('which the fund may not hold');

  await user.goTo('Mandate');
  await user.choose('Risk measured as', 'Tracking error');
  await button('Add rule').click();
  await button('Number of names').click();
  await user.enter('At most', '2');
  await see('Hold at most 2 names');

  await user.goTo('Frontier');
  await see('Proved optimal');
  await expect.poll(() => user.figure('Names')).toBe(2);
  expect(await user.figure('Tracking error')).toBeGreaterThan(1);
  expect(await panel('Holdings').locator('[row-id="Index"]').count()).toBe(0);
  await see('Active return', page);
});
