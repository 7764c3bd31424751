import { defineConfig } from 'vitest/config';

/** Tests wait for what they expect, so on a fast machine these limits cost nothing. */
export default defineConfig({
  test: {
    include: ['e2e/*.e2e.ts'],
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 45_000 } },
  },
});
