import { fileURLToPath } from 'node:url';
import { defineConfig, type Options } from 'tsup';

const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/**
 * Keeps a large file to ASCII. One other character, which esbuild leaves in comments and regular expressions, makes V8
 * read the whole file at two bytes a character.
 */
export const ascii: Options['plugins'] = [
  { name: 'ascii', renderChunk: (code) => ({ code: code.replace(/[\u0080-\uffff]/g, escape) }) },
];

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
