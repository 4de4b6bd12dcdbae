import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import envPaths from 'env-paths';

/** This file runs from service/launch/ or, once built, from out/main/: two folders below the root either way. */
const ROOT = join(fileURLToPath(import.meta.url), '../../..');

export const RENDERER_FOLDER = join(ROOT, 'out/renderer');
export const PRELOAD_FILE = join(ROOT, 'out/preload/preload.cjs');

/** One place for each user, whichever host opens it. */
export function defaultDatabaseFile(): string {
  return process.env.AMBIT_DATABASE || join(envPaths('ambit', { suffix: '' }).data, 'ambit.sqlite');
}
