import { expect, it } from 'vitest';
import { startUser } from './steps.ts';

/** Three uncorrelated synthetic securities, whose least-risk weights are 4/7, 2/7 and 1/7. */
const FILES = {
  'securities.csv':
    'id,name,price,lotSize,expectedReturn\nA,<b>Alpha</b>,10,100,0.04\nB,=Beta,20,10,0.07\nC,Gamma,50,1,0.1',
  'covariance.csv': 'id,A,B,C\nA,0.01,0,0\nB,0,0.02,0\nC,0,0,0.04',
  'holdings.csv': 'id,quantity\nC,7000\nCASH,350000',
};

it('plans a rebalance with an inflow, edits it, exports it in a custom layout and books it', async () => {
  const user = await startUser();
  const { page, button, panel, see, cell } = user;
  const shares = (id) => cell(id, 'Quantity').innerText();
  async function setShares(id, text) {
    await cell(id, 'Quantity').dblclick();
    await page.locator('.ag-cell-inline-editing input').fill(text);
    await page.keyboard.press('Enter');
  }

  await user.createFund('Test fund');
  for (const [name, text] of Object.entries(FILES)) {
    await user.offerFiles({ [name]: text });
    await user.acceptFile(name);
  }
  await user.goTo('Rebalance');
  await user.enter('Inflow (− for outflow)', '70,000');
  await page.getByRole('tab', { name: 'What each trade buys' }).click();
  await button('Plan for this: 1 trade').click();
  await button('Build trade list').click();
  await see('Proved optimal', panel('Trades to the objective'));
  await see('At most 1 trade', panel('Compliance'));
  await see('<b>Alpha</b>', panel('Trades'));
  expect(await shares('A')).toBe('41,700');

  await setShares('A', '42,100');
  await see('overdraws cash by 1,000.00');
  expect(await panel('Compliance').locator('tbody tr').first().innerText()).toMatch(/Compliant\s+Breach/);
  expect(await button('Export…').isDisabled()).toBe(true);
  await setShares('A', '42,000');
  await see('Edited from');
  await expect.poll(() => button('Export…').isDisabled()).toBe(false);

  await button('Export…').click();
  await button('New layout…').click();
  await user.choose('Separator', 'Bar');
  await user.enter('Layout name', 'Our system');
  expect((await user.savedFile(() => button('Export').click())).text).toBe('Security|Side|Quantity\r\nA|BUY|42000\r\n');

  await button('Book…').click();
  await user.enter('Holdings as of', '2026-03-31');
  await see('Booked as of 2026-03-31');
  const flow = page.getByLabel('Inflow (− for outflow)', { exact: true });
  await expect.poll(() => flow.inputValue()).toBe('');
  await user.goTo('Data');
  await expect.poll(() => cell('A', 'Quantity').innerText()).toBe('42,000');

  await page.keyboard.press('Control+z');
  await button('Book…').waitFor();
  expect(await flow.inputValue()).toBe('70,000');
});
