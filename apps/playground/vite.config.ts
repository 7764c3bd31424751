import { defaultClientConditions, defineConfig, type Plugin } from 'vite';

/** Browsers refuse modules from `file:` addresses. With a classic script, `dist/index.html` opens without a server. */
const classicScript: Plugin = {
  name: 'classic-script',
  transformIndexHtml: {
    order: 'post',
    handler: (html) => html.replace('type="module"', 'defer').replaceAll(' crossorigin', ''),
  },
};

export default defineConfig({
  base: './',
  plugins: [classicScript],
  // The packages' entry points as sources, so that they need no build of their own.
  resolve: { conditions: ['@alm/source', ...defaultClientConditions] },
  oxc: { jsx: { runtime: 'automatic', importSource: 'preact' } },
  build: {
    cssCodeSplit: false,
    modulePreload: false,
    reportCompressedSize: false,
    // One script holds the worker too, so that the page needs the network only once.
    chunkSizeWarningLimit: 2000,
    rolldownOptions: { output: { format: 'iife' } },
  },
});
