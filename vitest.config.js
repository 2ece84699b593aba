import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/setup.ts'],
    testTimeout: 120_000,
    maxWorkers: '100%',
    // Loading the source afresh for each file would take a fifth of the time.
    isolate: false,
    restoreMocks: true,
    unstubEnvs: true,
  },
});
