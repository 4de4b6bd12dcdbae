// Builds the parts named as arguments, or else all of them, unless they were built from the very same sources.
import { createHash } from 'node:crypto';
import { existsSync, globSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { ROOT } from './toolchain.js';

const SOURCES = {
  main: ['{core,db,service,electron}/**'],
  worker: ['core/**', 'service/engine/**'],
  preload: ['electron/**'],
  renderer: ['{core,renderer}/**'],
};
const SETTINGS = ['electron.vite.config.ts', 'package.json', 'package-lock.json', 'tsconfig.json'];

type Part = keyof typeof SOURCES;

process.chdir(ROOT);
// A test runner sets this to "test", which would put Vue's development build in the product.
process.env.NODE_ENV = 'production';

const named = process.argv.slice(2);
for (const part of (named.length > 0 ? named : Object.keys(SOURCES)) as Part[]) {
  const stamp = `out/${part}/.sources`;
  const fingerprint = fingerprintOf([...SOURCES[part], ...SETTINGS]);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === fingerprint) continue;
  console.error(`Building ${part}...`);
  await build(part);
  writeFileSync(stamp, fingerprint);
}

function fingerprintOf(patterns: string[]): string {
  const hash = createHash('sha256');
  const files = globSync(patterns).filter((path) => statSync(path).isFile());
  for (const file of files.sort()) hash.update(`${file}\0`).update(readFileSync(file));
  return hash.digest('hex');
}

async function build(part: Part): Promise<void> {
  const [vite, { resolveConfig }] = await Promise.all([import('vite'), import('electron-vite')]);
  if (part === 'worker') return void (await vite.build((await import('../../electron.vite.config.ts')).worker));
  const { config } = await resolveConfig({ logLevel: 'warn' }, 'build', 'production');
  await vite.build(config![part]!);
}
