import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** A path in a folder that lasts as long as the test. */
export function scratchDatabase(): string {
  const folder = mkdtempSync(join(tmpdir(), 'ambit-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return join(folder, 'ambit.sqlite');
}
