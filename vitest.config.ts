import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'vitest/config';
import { CountReporter } from './test/support/count-reporter.ts';

/** Limits catch a hang. They are generous because no test is about speed. */
const limits = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    reporters: ['default', new CountReporter()],
    projects: [
      {
        plugins: [vue()],
        test: { ...limits, name: 'source', include: ['test/**/*.test.ts'], exclude: ['test/{e2e,electron}/**'] },
      },
      {
        test: {
          ...limits,
          name: 'built',
          include: ['test/{e2e,electron}/**/*.test.ts'],
          globalSetup: 'test/e2e/harness-build.ts',
          expect: { poll: { timeout: 20_000 } },
        },
      },
    ],
  },
});
