// Runs each example of the gallery, puts its code and its output into its page, and draws its plot.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { format } from 'node:util';
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { root } from '../../scripts/workspace.js';
import { plots } from './plots.js';

/** What a module exports, and what it prints as it loads. */
async function run(path) {
  const { log } = console;
  let printed = '';
  console.log = (...values) => (printed += `${format(...values)}\n`);
  try {
    return { results: await import(pathToFileURL(path)), printed };
  } finally {
    console.log = log;
  }
}

/** It has a background of its own, so that it can be read on a dark page too. */
function draw(options) {
  const { document } = parseHTML('<html></html>');
  const svg = Plot.plot({ document, width: 600, height: 320, marginTop: 30, marginBottom: 42, ...options });
  svg.setAttribute('style', 'background: white; color: #222; font-size: 13px');
  svg.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  return `${svg.outerHTML.replace(/(\.\d\d)\d+(?![^<>]*<\/)/g, '$1')}\n`;
}

const withBlock = (page, language, text) =>
  page.replace(new RegExp(`(?<=^\`{3}${language}\\n)[^]*?(?=^\`{3}$)`, 'm'), () => text);

for (const [name, plot] of Object.entries(plots)) {
  const program = join(root, `examples/gallery/${name}.js`);
  const { results, printed } = await run(program);
  const page = join(root, `docs/gallery/${name}.md`);
  const withCode = withBlock(readFileSync(page, 'utf8'), 'js', readFileSync(program, 'utf8'));
  writeFileSync(page, withBlock(withCode, 'text', printed));
  writeFileSync(join(root, `docs/gallery/${name}.svg`), draw(plot(results)));
}
