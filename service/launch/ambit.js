#!/usr/bin/env node
// The `ambit` command. A checkout runs its TypeScript directly, so there is no build to go stale.
import module from 'node:module';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { actAsTyped } from './npm-script.js';
import { ensureBuilt, ensureInstalled, IS_CHECKOUT, modernNode, ROOT, run } from './toolchain.js';

const args = process.argv.slice(2);

actAsTyped();
if (IS_CHECKOUT) await ensureInstalled({ tools: false });

if (modernNode() === process.execPath) {
  if (IS_CHECKOUT) {
    // Node keys this cache on each file's content. Through the environment, the worker threads share it.
    module.enableCompileCache((process.env.NODE_COMPILE_CACHE ??= join(ROOT, 'node_modules/.cache/ambit')));
    if (args.find((arg) => !arg.startsWith('-')) === 'serve') await ensureBuilt('renderer');
  }
  await import(pathToFileURL(join(ROOT, IS_CHECKOUT ? 'service/cli/main.ts' : 'out/main/cli.js')).href);
} else {
  process.exitCode = await run(modernNode(), [fileURLToPath(import.meta.url), ...args]);
}
