import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'test/e2e',
  testMatch: '*.spec.ts',
  workers: 2,
  reporter: 'list',
  forbidOnly: Boolean(process.env.CI),
  // A simulator's fast clock can turn a stall of the machine into a real alarm. A retried test is listed as flaky.
  retries: process.env.CI ? 1 : 0,
  // Generous, because no test asserts on time.
  timeout: 720_000,
  expect: { timeout: 90_000 },
});
