import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    maxWorkers: '100%',
    globalSetup: ['test/support/build-once.ts'],
    // Generous, because no test asserts on time: speed belongs to the benchmarks.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
