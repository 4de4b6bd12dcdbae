import { expect, it } from 'vitest';
import { readWorkbook } from '../core/trading/workbook.ts';
import { priceFile, startUser } from './steps.ts';

it('runs a backtest, saves its inputs and exports it, and edits the table of another study', async () => {
  const user = await startUser();
  const { page, button, panel, see } = user;
  await user.createFund('Test fund');
  await user.offerFiles({ 'prices.csv': priceFile(['A', 'B', 'C']) });
  await user.acceptFile('prices.csv');

  await user.goTo('Studies');
  await user.enter('Cost of a trade', '0.5');
  await user.choose('Decide every', 'Quarter');
  await button('Run').click();
  await see('over 4 decisions', panel('Result'));
  const sheets = await readWorkbook((await user.savedFile(() => button('Export').click())).bytes);
  expect(sheets.Decisions).toHaveLength(5);
  expect(sheets.Decisions[1][4]).toBeCloseTo(0.005, 10);
  expect(sheets.Inputs).toContainEqual(['Decide every', 'Quarter']);

  await button('Save inputs').click();
  await user.enter('Name', 'Dear trades');
  await see('Saved “Dear trades”');
  await user.enter('Cost of a trade', '');
  await see('The inputs have changed');
  await user.restart();
  await user.choose('Saved inputs', 'Dear trades');
  await expect.poll(() => page.getByLabel('Cost of a trade').inputValue()).toBe('0.5');

  await button('Liability matching').click();
  await button('Edit Liabilities').click();
  await page.getByLabel('Amount of payment 1').fill('-5');
  await button('Apply').click();
  await see('Correct “Amount of payment 1” first');
  await page.getByLabel('Amount of payment 1').fill('1120');
  await button('Apply').click();
  await button('Run').click();
  await see('Liabilities of 2,170.00');
});

it("shows a table's figures whole under a short heading", async () => {
  const { page, button, goTo, see, cutCells } = await startUser();
  await page.getByRole('button', { name: 'Open the sample fund' }).click();
  await goTo('Studies');
  await button('Ranks against returns').click();
  await button('Run').click();
  await see(/^\d\d\.\d\d%$/, page.locator('.ag-row:has([col-id="Risk"])'));
  expect(await cutCells()).toEqual([]);
});
