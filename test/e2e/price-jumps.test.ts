import { expect, it } from 'vitest';
import { priceFile, startUser } from './steps.ts';

it('imports on Enter, and warns of a split beside the results until it is dismissed', async () => {
  const user = await startUser();
  const { page, button, see, goTo } = user;
  const prices = priceFile(['A', 'B', 'C']);
  const splitAfter = (week) =>
    prices
      .split('\n')
      .map((line, row) => (row > week ? line.replace(/[^,]+$/, (price) => `${Number(price) / 4}`) : line))
      .join('\n');

  await user.createFund('Pension');
  await user.offerFiles({ 'split.csv': splitAfter(50) });
  await button('Import').and(page.locator(':focus')).waitFor();
  await page.keyboard.press('Enter');
  await see('Data quality: 1 finding');

  await goTo('Rebalance');
  await see('The history of 1 security has a jump');
  await goTo('Frontier');
  await see('Proved optimal');
  await button('Review the data').click();
  await see(/^Jump$/, page.getByRole('dialog'));
  await page.keyboard.press('Escape');

  await button('Dismiss').click();
  await expect.poll(() => page.getByText('has a jump').count()).toBe(0);

  await goTo('Data');
  await user.offerFiles({ 'later.csv': splitAfter(70) });
  await user.acceptFile('later.csv');
  await goTo('Frontier');
  await see('has a jump');
});
