import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { FILES } from '../service/use-cases/workbench.ts';
import { startUser } from './steps.ts';

const NAME = '<i>Pension</i> & Co';

/** The three-security fund, whose mandate has no rules in version 1, and a cap of 40% in version 2. */
async function startWithFund() {
  const user = await startUser();
  await user.withService(async ({ call }) => {
    const { id: fundId, mandateId } = await call('createFund', { name: NAME, currency: 'EUR' });
    for (const [kind, file] of Object.entries(FILES)) await call('importFile', { fundId, kind, file });
    const mandate = { name: 'Mandate', objective: { kind: 'min-risk' }, rules: [{ kind: 'position', max: 0.4 }] };
    await call('saveMandate', { mandateId, mandate });
  });
  await user.goTo('Mandate');
  return user;
}

it('compares a mandate with its earlier version, and prints the record of a run', async () => {
  const user = await startWithFund();
  const { page, button, panel, see, cell } = user;
  const tab = (name) => page.getByRole('tab', { name, exact: true }).click();
  await button('Versions of the mandate').click();
  await page.getByRole('button', { name: /^Version 1/ }).click();
  await see('Removed “Each security at most 40%”');
  await page.getByRole('dialog').getByRole('button', { name: 'Compare' }).click();

  await expect.poll(() => panel('Frontiers').getByText('Proved optimal').count()).toBe(2);
  expect(await panel('Where the rules differ').locator('td').allInnerTexts()).toEqual([
    'Each security at most 40%',
    'None',
  ]);
  await tab('Holdings');
  expect(await Promise.all(['A', 'B', 'B − A'].map((side) => cell('A', side).innerText()))).toEqual([
    '40.00%',
    '57.14%',
    '17.14%',
  ]);
  await button('Add a side').click();
  await tab('Trades');
  await see('One-way turnover 17.14%');
  await user.choose('Trades between', 'C to A');
  await see('One-way turnover 55.00%');
  await tab('Risk');
  await expect
    .poll(() =>
      page
        .getByRole('row', { name: /^Risk, per/ })
        .locator('td')
        .allInnerTexts(),
    )
    .toEqual(['8.000%', '7.559%', '10.000%']);
  await tab('Rule costs');
  await see('Each security at most 40%', panel('What each rule costs'));

  // Version 1's frontier goes, and the comparison that shows it traces it again.
  await button('Storage').click();
  await see('That deletes 1 earlier frontier');
  await button('Free space').click();
  await see(/^Freed /);

  await user.goTo('Records');
  await expect.poll(() => page.getByRole('button', { name: /, version 1/ }).count()).toBe(2);
  await page.getByRole('button', { name: /Mandate, version 2/ }).click();
  await see('In breach of 1 rule');
  await page.getByRole('heading', { name: NAME }).waitFor();
  expect((await user.savedFile(() => button('Save as HTML').click())).text).toContain('Mandate, version 2');
  await button('Print…').click();
  await expect.poll(() => page.frames().at(1)?.title()).toContain(NAME);
});

it('restores a version, and takes a mandate out to a file and in again', async () => {
  const user = await startWithFund();
  const { page, button, panel, see } = user;
  await button('Export the mandate').click();
  const { text } = await user.savedFile(() => button('Export').click());
  await button('Versions of the mandate').click();
  await page.getByRole('button', { name: /^Version 1/ }).click();
  await button('Restore').click();
  await page.getByText('Each security at most 40%').first().waitFor({ state: 'detached' });
  await button('Undo restoring version 1').click();
  await see('Each security at most 40%');

  const path = join(user.folder, 'mandate.json');
  const offer = (content) => (
    writeFileSync(path, content),
    user.chooseFiles([path], () => button('Import a mandate file').click())
  );
  await offer(text.replace('"max"', '"most"'));
  await see('unknown key "most"');
  await offer(text.replace('0.4', '0.45'));
  await panel('Mandate 2').waitFor();
  await see('Each security at most 45%');
});
