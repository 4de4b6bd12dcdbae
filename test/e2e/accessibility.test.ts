import axe from 'axe-core';
import { expect, it } from 'vitest';
import { startUser } from './steps.ts';

const RULES = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa'];
/** Only these can differ between the themes. */
const COLOUR_RULES = ['color-contrast', 'link-in-text-block'];

/** A workbench whose `scan` lists figures cut short, and what axe-core finds serious in either theme. */
async function startScanner() {
  const user = await startUser();
  const { page } = user;
  const faults: string[] = [];
  // Evaluated, because the page's policy allows no script to be added.
  await page.evaluate(axe.source);

  async function scan(place: string) {
    await page
      .getByText(/^Loading .*…$/)
      .first()
      .waitFor({ state: 'hidden' });
    faults.push(...(await user.cutCells()).map((cell) => `${place}: cut short, ${cell}`));
    for (const colorScheme of ['light', 'dark'] as const) {
      await page.emulateMedia({ colorScheme });
      await page.waitForFunction(
        (scheme) => getComputedStyle(document.documentElement).colorScheme === scheme,
        colorScheme,
      );
      const found = await page.evaluate(
        async (tags) => {
          // Colours are measured at rest.
          await new Promise(requestAnimationFrame);
          for (let pass = 0; pass < 10; pass++) {
            const moving = document
              .getAnimations()
              .filter(({ effect }) => effect.getComputedTiming().endTime !== Infinity);
            for (const animation of moving) animation.finish();
          }
          const { violations } = await window.axe.run({ runOnly: tags, resultTypes: ['violations'] });
          return violations
            .filter(({ impact }) => impact === 'serious' || impact === 'critical')
            .flatMap(({ id, nodes }) =>
              nodes.slice(0, 3).map(({ html, failureSummary }) => `${id}: ${html.slice(0, 200)} ${failureSummary}`),
            );
        },
        colorScheme === 'light' ? RULES : COLOUR_RULES,
      );
      faults.push(...found.map((fault) => `${place}, ${colorScheme}: ${fault}`));
    }
  }
  return { ...user, scan, faults };
}

it('finds nothing serious on any screen of a fund', { timeout: 240_000 }, async () => {
  const { page, goTo, see, scan, faults, offerFiles } = await startScanner();
  await see('Welcome to Ambit');
  await scan('Welcome');
  await page.getByRole('button', { name: /sample fund/i }).click();
  await page.getByRole('navigation').getByRole('button', { name: 'Data' }).click();
  for (const screen of await page.getByRole('navigation').getByRole('button').allInnerTexts()) {
    await goTo(screen);
    await page.locator('main .panel, main .screen').first().waitFor();
    if (screen === 'Frontier')
      await page.getByRole('region', { name: 'Selected portfolio' }).locator('dl').first().waitFor();
    if (screen === 'Rebalance') await page.getByRole('button', { name: 'Build trade list' }).first().waitFor();
    if (screen === 'Compliance') await page.locator('.ag-cell', { hasText: 'Passive breach' }).waitFor();
    await scan(screen);
  }
  await goTo('Data');
  await offerFiles({ 'holdings.csv': 'id,quantity\nNOSUCH,1' });
  await see('1 identifier not matched');
  await scan('Import');
  expect(faults).toEqual([]);
});
