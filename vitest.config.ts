import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'vitest/config';
import { CountReporter } from './test/support/count-reporter.ts';

// The tests start hundreds of processes, which then share the work of compiling the source.
process.env.NODE_COMPILE_CACHE ??= join(import.meta.dirname, 'node_modules/.cache/ambit');

/** Limits catch a hang. They are generous because no test is about speed. */
const limits = { testTimeout: 120_000, hookTimeout: 120_000 };

const CORE = 'test/core/**/*.test.ts';
const NEED_THE_BUILD = 'test/{e2e,electron,service/launch}/**/*.test.ts';

export default defineConfig({
  test: {
    reporters: ['default', new CountReporter()],
    maxWorkers: Math.min(availableParallelism(), 8),
    projects: [
      // The core has no state to isolate, and its loops run far faster as Node's own modules.
      { test: { ...limits, name: 'core', include: [CORE], isolate: false, experimental: { viteModuleRunner: false } } },
      {
        plugins: [vue()],
        test: { ...limits, name: 'source', include: ['test/**/*.test.ts'], exclude: [CORE, NEED_THE_BUILD] },
      },
      {
        test: {
          ...limits,
          name: 'built',
          include: [NEED_THE_BUILD],
          globalSetup: 'test/e2e/harness-build.ts',
          expect: { poll: { timeout: 20_000 } },
        },
      },
    ],
  },
});
