import { defineConfig, type Options } from 'tsup';
import shared, { ascii } from '../../tsup.config.js';

/**
 * Node spends longer finding two dozen packages than solving a small problem, so all but `@alm/core` are built in.
 * That one stays outside, since its errors and contracts are shared with plugins. The others that
 * package.json lists as dependencies are there for their types.
 *
 * Parsing is the largest part of a new process's first solve, so the text is minified and kept to ASCII.
 */
export default defineConfig({
  ...(shared as Options),
  noExternal: [/^@alm\/(?!core$)/],
  minify: true,
  plugins: ascii,
  esbuildOptions(options) {
    options.lineLimit = 200;
  },
});
