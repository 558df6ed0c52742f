import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'test/e2e',
  testMatch: '*.spec.ts',
  workers: 2,
  reporter: 'list',
  forbidOnly: Boolean(process.env.CI),
  // Generous, because no test asserts on time.
  timeout: 720_000,
  expect: { timeout: 90_000 },
});
