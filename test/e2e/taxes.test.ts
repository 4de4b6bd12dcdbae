import { expect, it } from 'vitest';
import { startUser } from './steps.ts';

/** Two synthetic securities that are nearly alike, so that a loss in one can be harvested into the other. */
const FILES = {
  'securities.csv': 'id,price,expectedReturn\nA,100,0.061\nB,100,0.06',
  'covariance.csv': 'id,A,B\nA,0.04,0.0399\nB,0.0399,0.04',
  'holdings.csv': 'id,quantity,unitCost,acquired\nA,100,50,2020-01-01\nA,100,90,2021-01-01\nA,100,120,2022-01-01',
};

it('turns a path into a trade list, then harvests a loss by lot and books it', async () => {
  const user = await startUser();
  const { page, button, panel, see, cell } = user;
  const tab = (name) => page.getByRole('tab', { name }).click();
  await user.createFund('Taxed fund');
  for (const [name, text] of Object.entries(FILES)) {
    await user.offerFiles({ [name]: text });
    await user.acceptFile(name);
  }

  await user.goTo('Studies');
  await button('Trading path').click();
  await button('Run').click();
  await see('It is proved best');
  await button('Build trade list').click();
  await panel('Trades to First step of the path').waitFor();
  await page.getByLabel('Turnover at most', { exact: true }).fill('');
  await page.keyboard.press('Enter');

  await user.goTo('Mandate');
  await user.choose('Objective', 'Highest utility');
  await button('Trading terms').click();
  await page.getByText('Count tax on realised gains').click();
  for (const [label, rate] of [
    ['Short-term rate', '40'],
    ['Long-term rate', '20'],
  ]) {
    await page.getByLabel(label, { exact: true }).fill(rate);
    await page.keyboard.press('Tab');
  }
  await button('Save terms').click();

  await user.goTo('Rebalance');
  await button('Build trade list').click();
  await see('-400.00', panel('Trades to the objective'));
  await tab('Lots sold');
  await see('2022-01-01', panel('Lots sold'));
  await button('Book…').click();
  await button('Book').click();
  await see('Booked as of');

  await user.goTo('Data');
  await tab('Tax lots');
  await see('The wash-sale window bars buying A.');
  expect(await cell('lot 2', 'Security').innerText()).toBe('B');
});
