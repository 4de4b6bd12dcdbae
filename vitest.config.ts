import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import { CountReporter } from './test/support/count-reporter.ts';

// The processes and threads that the tests start share the work of compiling the source.
process.env.NODE_COMPILE_CACHE ??= join(import.meta.dirname, 'node_modules/.cache/ambit');

/** Limits catch a hang. They are generous because no test is about speed. */
const limits = { testTimeout: 120_000, hookTimeout: 120_000, expect: { poll: { timeout: 20_000 } } };

/** Each worker loads the code once, as Node's own modules, whose loops run far faster than under Vite's runner. */
const native = { isolate: false, experimental: { viteModuleRunner: false, nodeLoader: false } };

const built = { globalSetup: 'test/e2e/harness-build.ts' };

const DESKTOP = 'test/electron/**/*.test.ts';
const SCREENS = 'test/{e2e,service/launch}/**/*.test.ts';

export default defineConfig({
  test: {
    reporters: ['default', new CountReporter()],
    maxWorkers: Math.min(availableParallelism(), 8),
    // They start in the order of their names, which leaves the short files to fill the cores at the end.
    projects: [
      // Only Vite's runner can put a double in the place of `electron`.
      { test: { ...limits, ...built, name: 'desktop', include: [DESKTOP] } },
      { test: { ...limits, ...built, ...native, name: 'screens', include: [SCREENS] } },
      { test: { ...limits, ...native, name: 'source', include: ['test/**/*.test.ts'], exclude: [DESKTOP, SCREENS] } },
    ],
  },
});
