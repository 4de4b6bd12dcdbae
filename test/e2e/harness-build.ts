import { ensureBuilt } from '../../service/launch/toolchain.js';
import { launchBrowser } from './harness-browser.ts';

/** Runs before any test file starts, so that no two of them build, or unpack a browser, at the same time. */
export async function setup() {
  await ensureBuilt();
  // If none starts, the tests that need a browser say so, and the others still run.
  const browser = await launchBrowser().catch(() => undefined);
  await browser?.close();
}
