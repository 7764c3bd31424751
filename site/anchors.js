// VitePress checks that each link leads to a page. This checks the part after the #.
import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';

/** The links of the built site in `dist` that name an anchor which their page lacks. */
export function deadAnchors(dist, base) {
  const pages = new Map(
    readdirSync(dist, { recursive: true })
      .filter((file) => file.endsWith('.html'))
      .map((file) => [`site:${base}${file.replaceAll(sep, '/')}`, readFileSync(join(dist, file), 'utf8')]),
  );
  return [...pages].flatMap(([page, html]) =>
    (html.match(/(?<= href=")[^":]*#[^"]+/g) ?? []).flatMap((link) => {
      const { pathname, hash } = new URL(link, page);
      const target = pages.get(`site:${pathname.replace(/\/$/, '/index.html')}`);
      return target?.includes(` id="${decodeURIComponent(hash.slice(1))}"`) ? [] : `${page}: ${link}`;
    }),
  );
}
