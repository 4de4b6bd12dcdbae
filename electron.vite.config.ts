import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'electron-vite';

export default defineConfig({
  main: {
    build: {
      rolldownOptions: {
        input: {
          main: 'electron/main.ts',
          'service-utility': 'electron/utility/service.ts',
          'engine-utility': 'electron/utility/engine.ts',
          engine: 'service/engine/main.ts',
          worker: 'service/engine/worker.ts',
          cli: 'service/cli/main.ts',
        },
        // One flat folder, two below the root like its sources, so that any chunk finds the entries beside it.
        output: { chunkFileNames: '[name]-[hash].js' },
      },
    },
  },
  preload: {
    // A sandboxed preload is one CommonJS file.
    build: {
      rolldownOptions: { input: 'electron/preload.ts', output: { format: 'cjs', entryFileNames: 'preload.cjs' } },
    },
  },
  renderer: {
    root: 'renderer',
    plugins: [vue()],
    build: { minify: true, chunkSizeWarningLimit: 4000, rolldownOptions: { input: 'renderer/index.html' } },
  },
});
