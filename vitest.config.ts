import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'vitest/config';
import { CountReporter } from './test/support/count-reporter.ts';

/** Limits catch a hang. They are generous because no test is about speed. */
const limits = { testTimeout: 120_000, hookTimeout: 120_000 };

const NEED_THE_BUILD = 'test/{e2e,electron,service/launch}/**/*.test.ts';

export default defineConfig({
  test: {
    reporters: ['default', new CountReporter()],
    projects: [
      {
        plugins: [vue()],
        test: { ...limits, name: 'source', include: ['test/**/*.test.ts'], exclude: [NEED_THE_BUILD] },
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
