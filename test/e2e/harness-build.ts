import { ensureBuilt } from '../../service/launch/toolchain.js';
import { packagedChromium } from './harness-browser.ts';

/** Runs once before any test file starts, so that no two of them build or unpack at the same time. */
export async function setup() {
  await ensureBuilt();
  // Where this fails, launchBrowser turns to an installed browser, and reports it if there is none.
  await packagedChromium().catch(() => {});
}
