import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './toolchain.js';

/** @returns {boolean} */
export function hasDisplay() {
  return ['darwin', 'win32'].includes(process.platform) || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

/**
 * Electron's binary, if it is here. Asking the package itself would start a download.
 * @returns {string | undefined}
 */
export function electronBinary() {
  const folder = join(ROOT, 'node_modules/electron');
  if (!existsSync(join(folder, 'path.txt'))) return undefined;
  const binary = join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8'));
  return existsSync(binary) ? binary : undefined;
}
