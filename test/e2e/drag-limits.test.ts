import Sqlite from 'better-sqlite3';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { FILES } from '../service/use-cases/workbench.ts';
import { startUser } from './steps.ts';

it('a dragged limit redraws the frontier at once, and is stored only when it is let go', async () => {
  const { page, folder, see, goTo, panel, withService } = await startUser();
  await withService(async ({ call }) => {
    const { id: fundId, mandateId } = await call('createFund', { name: 'Pension', currency: 'EUR' });
    for (const kind in FILES) await call('importFile', { fundId, kind, file: FILES[kind] });
    const rules = [{ id: 'cap', kind: 'position', max: 0.4 }];
    await call('saveMandate', { mandateId, mandate: { name: 'Core', objective: { kind: 'min-risk' }, rules } });
  });
  await goTo('Frontier');
  await see('Proved optimal');
  await page.getByRole('tab', { name: 'Drag limits' }).click();

  const slider = page.getByLabel('At most: cap');
  const { x, y, width, height } = await slider.boundingBox();
  const dragTo = (share) => page.mouse.move(x + share * width, y + height / 2, { steps: 4 });
  const top = async () => Number(await page.getByLabel('Portfolio on the frontier').getAttribute('aria-valuemax'));
  const before = await top();
  await dragTo(0.5);
  await page.mouse.down();
  await dragTo(0.2);
  await page
    .getByRole('status', { name: 'Search' })
    .getByText(/can obey.*"Each security at most/)
    .waitFor();
  await dragTo(1);
  await see('Trying “Each security at most 80%”');
  // The most return is in C, at 10%, and then in B, at 7%. Uncapped, the least risk has 4/7 in A.
  expect([before, await top()]).toEqual([expect.closeTo(0.076, 9), expect.closeTo(0.094, 9)]);
  await see('57.14%', panel('Holdings'));
  await page.mouse.up();
  await page.locator('button:enabled', { hasText: 'Save portfolio' }).waitFor();
  expect(await top()).toBeCloseTo(0.094, 9);

  await withService(async () => {
    const database = new Sqlite(join(folder, 'ambit.sqlite'), { readonly: true });
    const versions = database.prepare('SELECT mandate_version_id FROM runs').pluck().all();
    database.close();
    expect(versions).toEqual([versions[0], versions[0] + 1]);
  });
});
