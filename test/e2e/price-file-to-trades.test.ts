import Papa from 'papaparse';
import { expect, it } from 'vitest';
import { priceFile, startUser } from './steps.ts';

const SECTORS = {
  A1: 'Banks',
  A2: 'Banks',
  A3: 'Banks',
  B1: 'Energy',
  B2: 'Energy',
  C1: 'Media',
  C2: 'Media',
  C3: 'Media',
};
const CASH = 1_000_000;

it('takes a price file to an exported trade list, and finds it all after a restart', async () => {
  const user = await startUser({ spawned: true, animated: true });
  const { page, button, panel, see } = user;
  const ids = Object.keys(SECTORS);
  const prices = priceFile(ids);

  await user.createFund('Test fund');
  await user.offerFiles({
    'sectors.csv': ['id,sector', ...ids.map((id) => `${id},${id === 'C3' ? '' : SECTORS[id]}`)].join('\n'),
    'prices.csv': prices,
  });
  await user.acceptFile('prices.csv');
  await user.acceptFile('sectors.csv');
  await user.cell('C3', 'Sector').dblclick();
  await page.locator('.ag-cell-inline-editing input').fill('Media');
  await page.keyboard.press('Enter');
  await user.enter('Cash', '1,000,000');
  await see('1,000,000.00');

  await user.goTo('Mandate');
  await user.enter('Each sector at most', '40');
  await user.enter('Energy at least', '25');
  await see('Energy at least 25%', panel('Rules'));
  await see('The rules can all be met');

  await user.goTo('Frontier');
  await see('Proved optimal');
  await see('At limit', panel('Details'));
  const leastRisk = await user.figure('Risk');
  const plot = await page.getByRole('slider').boundingBox();
  await page.mouse.move(plot.x + 0.2 * plot.width, plot.y + 0.6 * plot.height);
  await page.mouse.down();
  await page.mouse.move(plot.x + 0.5 * plot.width, plot.y + 0.25 * plot.height, { steps: 5 });
  await page.mouse.up();
  await expect.poll(() => user.figure('Risk')).toBeGreaterThan(leastRisk);
  await button('Save portfolio').click();
  await user.enter('Name', 'House view');
  await see('Saved “House view”');
  const chosenReturn = await user.figure('Expected return');

  await user.goTo('Rebalance');
  await see(`Return ${chosenReturn.toFixed(2)}%`, panel('Plan'));
  await button('Build trade list').click();
  await see('they are from 2024-01-05');
  await button('Export…').click();
  await see('they are from 2024-01-05', page.getByRole('dialog'));
  await user.choose('Layout', 'CSV');
  const exported = await user.savedFile(() => button('Export').click());
  await see('· Exported', panel('Trade lists'));

  // The file is judged on its own: whole shares at the last prices, within the cash and the sector limits.
  const lastPrice = Papa.parse(prices, { header: true, dynamicTyping: true }).data.at(-1);
  const trades = Papa.parse(exported.text, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
  const weightIn = (sector) =>
    trades
      .filter(({ id }) => sector === undefined || SECTORS[id] === sector)
      .reduce((sum, { id, quantity }) => sum + (quantity * lastPrice[id]) / CASH, 0);
  expect(trades.every(({ side, quantity }) => side === 'buy' && Number.isInteger(quantity))).toBe(true);
  expect(weightIn()).toBeGreaterThanOrEqual(0.995);
  expect(weightIn()).toBeLessThanOrEqual(1 + 1e-9);
  expect(weightIn('Energy')).toBeGreaterThanOrEqual(0.25 - 1e-9);
  expect(Math.max(...['Banks', 'Energy', 'Media'].map(weightIn))).toBeLessThanOrEqual(0.4 + 1e-9);

  await user.restart();
  await see('House view', panel('Plan'));
  await button('Export…').click();
  expect(await user.savedFile(() => button('Export').click())).toEqual(exported);
  await user.goTo('Frontier');
  await expect.poll(() => user.figure('Expected return')).toBe(chosenReturn);
  await user.goTo('Mandate');
  expect(await page.getByLabel('Energy at least', { exact: true }).inputValue()).toBe('25');

  await user.enter('Energy at least', '30');
  await user.goTo('Frontier');
  await see('Stale. The mandate has changed');
  expect(await button('Save portfolio').isDisabled()).toBe(true);
  await user.goTo('Rebalance');
  await button('Export…').click();
  await see('Export a stale list?');
});
