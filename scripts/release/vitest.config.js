import { defineConfig } from 'vitest/config';

/** These try the built packages from outside, and install from the npm registry. `npm run test:release` runs them. */
export default defineConfig({
  test: { include: ['scripts/release/*.test.js'], testTimeout: 600_000, hookTimeout: 600_000, maxWorkers: 2 },
});
