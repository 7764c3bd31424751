import { defineConfig } from 'vitest/config';

/** Tests import the other packages' sources, through the `@alm/source` export condition. */
export default defineConfig({
  ssr: { resolve: { conditions: ['@alm/source', 'node'] } },
  test: {
    include: ['{packages,apps,examples}/*/test/**/*.test.ts', 'test/**/*.test.ts'],
    testTimeout: 60_000,
    // The default leaves one core idle, which on two cores nearly doubles the time.
    maxWorkers: '100%',
  },
});
