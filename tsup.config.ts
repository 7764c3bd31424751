import { fileURLToPath } from 'node:url';
import { defineConfig } from 'tsup';

/**
 * Shared by every package: tsup looks for its configuration upwards from the package's folder.
 * Type declarations come from scripts/declarations.js.
 */
export default defineConfig({
  entry: ['src/index.ts'],
  format: ['esm', 'cjs'],
  target: 'es2022',
  tsconfig: fileURLToPath(new URL('tsconfig.base.json', import.meta.url)),
  // This puts tuning constants in place, which a user's bundler could no longer do. Names and layout stay.
  minifySyntax: true,
  clean: true,
  silent: true,
});
