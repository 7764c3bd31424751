import { build, type BuildOptions, type Plugin } from 'esbuild';
import { defineConfig, type Options } from 'tsup';
import shared from '../../tsup.config.js';

const THREAD = 'src/node/thread.ts';
const WORKER = 'src/web/worker.ts';

/** Fills in src/embedded.ts with the text of a script that is bundled with all that it needs. */
function embed(entry: string, options: BuildOptions): Plugin {
  async function load(): Promise<{ contents: string }> {
    const { outputFiles } = await build({
      ...options,
      entryPoints: [entry],
      tsconfig: (shared as Options).tsconfig,
      bundle: true,
      format: 'esm',
      minifyWhitespace: true,
      write: false,
      // Stack traces then show this name, in place of a URL that holds the whole script.
      footer: { js: '//# sourceURL=alm-thread.js' },
    });
    return { contents: `export const script = ${JSON.stringify(outputFiles[0].text)};` };
  }
  return { name: 'embed', setup: (bundler) => bundler.onLoad({ filter: /src[\\/]embedded\.ts$/ }, load) };
}

// The builds run side by side in one folder, so each leaves the others' files alone.
const typed: Options = { ...(shared as Options), clean: ['!thread.js', '!web/**'] };
const plain: Options = { ...typed, format: ['esm'], dts: false, clean: false, splitting: false };
const web: Options = { ...plain, platform: 'browser', outDir: 'dist/web' };

export default defineConfig([
  {
    ...typed,
    shims: true,
    // A script in a data: URL has no `require`, which the dependencies' builds for Node would call. Papa Parse asks
    // for `stream` only if it is given one.
    esbuildPlugins: [
      embed(THREAD, { platform: 'neutral', mainFields: ['module', 'main'], external: ['node:*', 'stream'] }),
    ],
  },
  { ...plain, entry: { thread: THREAD } },
  {
    ...web,
    splitting: true,
    esbuildPlugins: [embed(WORKER, { platform: 'browser' })],
    // This folder is never cleaned, so a chunk must take the place of the last build's.
    esbuildOptions: (options) => void (options.chunkNames = '[name]'),
  },
  // Import maps do not reach into a Web Worker, so its script holds all that it needs.
  { ...web, entry: { 'worker.alm': WORKER }, noExternal: [/./] },
]);
