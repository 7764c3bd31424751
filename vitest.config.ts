import { defineConfig } from 'vitest/config';

const ALL = ['{packages,apps,examples}/*/test/**/*.test.ts', 'test/**/*.test.ts'];
/** These replace modules or globals, or measure the state of a fresh one, so each needs a process of its own. */
const ISOLATED = [
  'packages/linalg/test/*.test.ts',
  'packages/parallel/test/{runner,web}.test.ts',
  'packages/queue/test/tls.test.ts',
  'packages/solver/test/memory.test.ts',
];

/** Tests import the other packages' sources, through the `@alm/source` export condition. */
export default defineConfig({
  ssr: { resolve: { conditions: ['@alm/source', 'node'] } },
  test: {
    testTimeout: 60_000,
    // The default leaves one core idle, which on two cores nearly doubles the time.
    maxWorkers: '100%',
    restoreMocks: true,
    projects: [
      // Sharing a process saves loading and compiling the solver again for each file.
      { extends: true, test: { name: 'shared', include: ALL, exclude: ISOLATED, isolate: false } },
      { extends: true, test: { name: 'isolated', include: ISOLATED } },
    ],
  },
});
