import { fileURLToPath } from 'node:url';
import { defineConfig, type Options } from 'tsup';
import shared from '../../tsup.config.js';

const REPORT = fileURLToPath(new URL('../../packages/report/src/index.ts', import.meta.url));

/**
 * Every command formats numbers with `@alm/report`, whose plotting libraries take 40 ms to load. So what is imported from
 * it statically is copied in from its sources, without them. `import()` still loads the package itself.
 */
export default defineConfig({
  ...(shared as Options),
  noExternal: ['@alm/report'],
  esbuildPlugins: [
    {
      name: 'report-text',
      setup: ({ onResolve }) =>
        onResolve({ filter: /^@alm\/report$/ }, ({ kind }) =>
          kind === 'dynamic-import' ? { external: true } : { path: REPORT, sideEffects: false },
        ),
    },
  ],
});
