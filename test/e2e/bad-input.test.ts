import { expect, it } from 'vitest';
import { priceFile, startUser } from './steps.ts';

const MARKUP = '<b>Smith</b> & Sons';

it('names what is wrong with a file, a cell or a mandate, and loses nothing', async () => {
  const user = await startUser();
  const { page, button, panel, see } = user;
  const dialog = page.getByRole('dialog');

  await user.createFund(MARKUP);
  await user.offerFiles({ 'broken.csv': 'date,A,B\n2024-01-05,10,20\n2024-01-12,ten,21\n2024-01-19,11,22' });
  await see(/broken\.csv, row 3.*"ten"/, dialog);
  expect(await button('Import').isDisabled()).toBe(true);
  await button('Cancel').click();
  await see('Start with a file');

  await user.offerFiles({
    'prices.csv': priceFile(['A', 'B', 'C', MARKUP]),
    'holdings.csv': 'id,quantity\nA,100\nNOSUCH,5',
  });
  await user.acceptFile('prices.csv');
  await see('NOSUCH', dialog.getByRole('alert'));
  await button('Cancel').click();
  await see(MARKUP, panel('Securities'));
  expect(await panel('Files').getByRole('listitem').count()).toBe(1);

  const price = await user.cell('A', 'Price').innerText();
  await user.cell('A', 'Price').dblclick();
  await page.locator('.ag-cell-inline-editing input').fill('12,5');
  await page.keyboard.press('Enter');
  await see('Price of A: "12,5" is not a number');
  expect(await user.cell('A', 'Price').innerText()).toBe(price);

  // Four securities at 10% each cannot fill a fund.
  await user.goTo('Mandate');
  await button('Add rule').click();
  await page.getByText('Position limit').click();
  await see('The rules cannot all be met');
  await see('In conflict', panel('Rules').getByRole('listitem').filter({ hasText: 'Each security at most 10%' }));
  await user.goTo('Frontier');
  await see('Each security at most 10%', page.getByRole('alert').filter({ hasText: 'No portfolio meets every rule' }));

  await page.keyboard.press('Control+z');
  await see('No rules yet');
  await see('The rules can all be met');
  await page.keyboard.press('Alt+5');
  await see('Proved optimal');

  // The security with markup for a name is the riskiest, so it lies somewhere down the chart's right edge.
  await page.getByText('Fit all securities').click();
  const chart = page.getByRole('slider');
  const { x, y, width, height } = await chart.boundingBox();
  let down = 0;
  await expect
    .poll(
      async () => {
        await page.mouse.move(x + 0.922 * width, y + ((down += 3) % height));
        return chart.innerText();
      },
      { interval: 1, timeout: 60_000 },
    )
    .toContain(MARKUP);
  expect(await page.locator('b').count()).toBe(0);
});
