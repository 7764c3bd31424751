import { readFileSync } from 'node:fs';
import { defineConfig } from 'vitepress';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');

/** The first link in each row of a text's tables. `folder` is where the text stands. */
const rowLinks = (text, folder) =>
  Array.from(text.matchAll(/^\|.*?\[(.+?)\]\((\S+)\.md\)/gm), ([, text, path]) => ({ text, link: folder + path }));

/** The menu is the README's list of pages, with the gallery's list within it. */
function sidebar() {
  const gallery = { collapsed: true, items: rowLinks(read('docs/gallery.md'), '/docs/') };
  const [, ...sections] = read('README.md').split('\n## Manual\n')[1].split('\n### ');
  return sections.map((section) => ({
    text: section.split('\n')[0],
    items: rowLinks(section, '/').map((item) => (item.link === '/docs/gallery' ? { ...item, ...gallery } : item)),
  }));
}

const packages = () =>
  rowLinks(read('site/generated/api/index.md').replaceAll('`', '').replaceAll('(./', '('), '/api/');

/** GitHub's anchors, so that a link to a heading works in both places. */
const slugify = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');

/** Vue would take `{{ … }}` in code for an expression. */
function keepCodeAsText(md) {
  const { code_inline: render } = md.renderer.rules;
  md.renderer.rules.code_inline = (...words) => render(...words).replace('<code', '<code v-pre');
}

export default defineConfig({
  title: 'ALM',
  description: JSON.parse(read('package.json')).description,
  lang: 'en-GB',
  srcDir: 'generated',
  outDir: 'dist',
  cacheDir: 'generated/cache',
  metaChunk: true,
  head: [['link', { rel: 'icon', href: 'data:,' }]],
  markdown: { anchor: { slugify }, attrs: { disable: true }, config: keepCodeAsText },
  // The search index is one large chunk, which is fetched only when the search is opened.
  vite: { build: { chunkSizeWarningLimit: 4000 } },
  themeConfig: {
    nav: [
      { text: 'Tutorial', link: '/docs/tutorial' },
      { text: 'Gallery', link: '/docs/gallery' },
      { text: 'API', link: '/api/' },
      { text: 'Playground', link: '/playground/index.html', target: '_blank' },
    ],
    sidebar: { '/': sidebar(), '/api/': [{ text: 'API reference', link: '/api/', items: packages() }] },
    outline: [2, 3],
    search: { provider: 'local', options: { detailedView: true } },
  },
});
