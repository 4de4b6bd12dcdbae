import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { promisify } from 'node:util';
import Papa from 'papaparse';
import { expect, it, onTestFinished, vi } from 'vitest';
import { readWorkbook } from '../core/trading/workbook.ts';
import { scratchDatabase } from '../db/scratch.ts';
import { priceFile, startUser } from './steps.ts';

/** Each would leave a `q` element in the page if it were taken for markup. */
const NAMES = {
  A: '<q>Smith</q> & Sons, whose name is too long for its cell and so needs a tooltip',
  B: '=SUM(1,2)<q>',
  C: '@Home "><q>',
  D: '{{ 1 + 1 }} {a} <q>',
};
const FUND = '+<q>Fund</q>';
const SECTOR = '-<q>Banks</q>';

/** A server of the test's own, which stands for any other site. */
async function otherSite() {
  const server = createServer((_request, response) => response.end());
  const site = { connections: 0 };
  server.on('connection', () => site.connections++);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return Object.assign(site, { address: `http://127.0.0.1:${server.address().port}/` });
}

/** Gives the lines that network-watch.js writes, for every Node process that is started from now on. */
function watchNodeProcesses() {
  const log = scratchDatabase();
  vi.stubEnv('NETWORK_LOG', log);
  vi.stubEnv('NODE_OPTIONS', `--import ${new URL('network-watch.js', import.meta.url)}`);
  onTestFinished(() => void vi.unstubAllEnvs());
  return () => readFileSync(log, 'utf8').trim().split('\n');
}

it('keeps names as text on every screen and in every export, and uses no network all the while', async () => {
  const nodeLog = watchNodeProcesses();
  const user = await startUser({ spawned: true });
  const { page, button, panel, see } = user;
  const asked = [];
  page.on('request', (request) => asked.push(request.url()));
  page.on('websocket', (socket) => asked.push(socket.url().replace('ws', 'http')));
  await page.addInitScript(() => {
    const watch = new MutationObserver(() => (window.sawMarkup ||= document.querySelector('q') !== null));
    watch.observe(document, { childList: true, subtree: true });
  });
  await page.reload();

  const ids = Object.keys(NAMES);
  const rows = ids.map((id, k) => [id, NAMES[id], NAMES[id], k < 2 ? SECTOR : 'Media', 'x']);
  const files = {
    'prices.csv': priceFile(ids),
    'names.csv': Papa.unparse([['id', 'name', 'symbol', 'sector', '<q>Desk</q>'], ...rows]),
    'index.csv': ['id,weight', ...ids.map((id) => `${id},0.25`)].join('\n'),
    'fund.csv': 'id,quantity\nD,100\nCASH,1000000',
  };
  await user.createFund(FUND);
  await user.offerFiles(files);
  for (const name of Object.keys(files)) await user.acceptFile(name);
  for (const id of ids) expect(await user.cell(id, 'Name').innerText()).toBe(NAMES[id]);
  await user.cell('A', 'Name').hover();
  await see(NAMES.A, page.locator('.ag-tooltip'));

  await user.goTo('Views');
  await see(NAMES.B);
  await user.goTo('Mandate');
  await user.enter(`${SECTOR} at least`, '25');
  await see(`${SECTOR} at least 25%`, panel('Rules'));
  await user.goTo('Frontier');
  await see('Proved optimal');
  await see(NAMES.A);
  await user.goTo('Risk');
  await see(NAMES.D);
  await user.goTo('Compliance');
  await see(SECTOR);
  await user.goTo('Funds');
  await see(FUND, panel('Funds'));

  await user.goTo('Rebalance');
  await button('Build trade list').click();
  await see(NAMES.A);
  async function exported(layout, account) {
    await button('Export…').click();
    await user.choose('Layout', layout);
    if (account) await page.getByLabel('Account', { exact: true }).fill(account);
    const dialog = page.getByRole('dialog');
    const file = await user.savedFile(() => dialog.getByRole('button', { name: 'Export' }).click());
    await dialog.waitFor({ state: 'detached' });
    expect(file.name).toMatch(/^[\w.-]+$/);
    return file;
  }
  const workbook = await readWorkbook((await exported('Workbook')).bytes);
  expect(workbook.Trades.flat()).toEqual(expect.arrayContaining(Object.values(NAMES)));
  const cells = Papa.parse((await exported('CSV')).text).data.flat();
  expect(cells).toEqual(expect.arrayContaining([NAMES.A, `'${NAMES.B}`, `'${NAMES.C}`]));
  const fields = (await exported('FIX', 'U1\x0154=2')).text.split('\x01');
  const valuesOf = (tag) => fields.flatMap((field) => (field.startsWith(`${tag}=`) ? field.slice(tag.length + 1) : []));
  expect(valuesOf('55').sort()).toEqual(Object.values(NAMES).sort());
  expect(valuesOf('1')).toContain('U1 54=2');
  expect(valuesOf('54')).toHaveLength(ids.length);

  await user.goTo('Compare');
  await see(`${SECTOR} at least 25%`);
  await page.getByRole('tab', { name: 'Holdings' }).click();
  await see(NAMES.C);
  await user.goTo('Records');
  await see(NAMES.C, page.getByRole('document', { name: 'Report' }));
  // The report is in a shadow root, which a locator enters and the observer does not.
  expect(await page.locator('q').count()).toBe(0);

  expect(await page.evaluate(() => window.sawMarkup)).toBe(false);
  const { origin } = new URL(page.url());
  expect([...new Set(asked.map((url) => new URL(url).origin))]).toEqual([origin]);
  expect(nodeLog()).toEqual(expect.arrayContaining(['started ambit.js', 'started main.ts']));
  expect(nodeLog().filter((line) => line.startsWith('used'))).toEqual([]);

  // The watch does see a request when there is one.
  await promisify(execFile)(process.execPath, ['-e', `fetch('${(await otherSite()).address}')`]);
  expect(nodeLog()).toContain('used net.client.socket');
});

it("the page's policy stops a request to another site, and a script that is not its own", async () => {
  const [site, user] = [await otherSite(), await startUser()];
  await user.see('Welcome to Ambit');
  await user.page.evaluate((address) => {
    window.stopped = new Set();
    document.addEventListener('securitypolicyviolation', (event) => window.stopped.add(event.effectiveDirective));
    const add = (tag, properties) => document.body.append(Object.assign(document.createElement(tag), properties));
    fetch(address).catch(() => {});
    add('img', { src: address });
    add('link', { rel: 'stylesheet', href: address });
    add('script', { textContent: 'window.ran = true' });
  }, site.address);
  await expect
    .poll(() => user.page.evaluate(() => [...window.stopped].sort()))
    .toEqual(['connect-src', 'img-src', 'script-src-elem', 'style-src-elem']);
  expect([site.connections, await user.page.evaluate(() => window.ran)]).toEqual([0, undefined]);
  expect(user.errors.splice(0).filter((error) => !error.includes('Content Security Policy'))).toEqual([]);
});
