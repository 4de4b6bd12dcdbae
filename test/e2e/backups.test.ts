import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { startUser } from './steps.ts';

it('backs up, loses a fund, refuses a bad file, restores a saved copy, and undoes the restore', async () => {
  const user = await startUser();
  const { page, button, see } = user;
  const dialog = page.getByRole('dialog', { name: 'Backups' });
  async function restoreFrom(name, content) {
    writeFileSync(join(user.folder, name), content);
    await user.chooseFiles([join(user.folder, name)], () => button('Restore from a file…').click());
    await button('Restore backup').click();
  }

  await user.createFund('Pension');
  await button('Backups').click();
  await see('There is no backup yet');
  await button('Back up now').click();
  const copy = await user.savedFile(() => button('Save a copy').click());
  expect(copy.name).toMatch(/^ambit-\d{4}-.*\.sqlite$/);
  await button('Delete').click();
  await button('Delete backup').click();
  await see('There is no backup yet');
  await button('Close').click();

  await user.goTo('Funds');
  await button('Delete Pension').click();
  await button('Delete fund').click();
  await see('Welcome to Ambit');
  await button('Storage').click();
  await see('There is nothing to free');
  await button('Close').click();

  await button('Backups').click();
  await restoreFrom('half.sqlite', copy.bytes.subarray(0, copy.bytes.length / 2));
  await see('half.sqlite is damaged', dialog.getByRole('alert'));
  await restoreFrom(copy.name, copy.bytes);
  await expect.poll(() => page.title().catch(() => '')).toBe('Pension – Ambit');

  await button('Backups').click();
  await dialog.getByRole('row', { name: 'Before a restore' }).getByRole('button', { name: 'Restore' }).click();
  await button('Restore backup').click();
  await see('Welcome to Ambit');
});
