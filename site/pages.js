// Copies the manual to where the site is built, with a page for each file or folder of the repository that it links to.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, extname, join, posix } from 'node:path';
import { root } from '../scripts/workspace.js';

/** Code, which is passed over, or else the target of an inline link or of a link's definition. */
const LINK = /^```[^]*?^```$|`[^`\n]*`|(?<=\]\(|^\[.+\]: )([^\s()]+)/gm;
const IMAGES = ['.png', '.svg'];

export function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** A page that is left out of the search, and is as wide as it can be. */
const sourcePage = (path, body) =>
  `---\nsearch: false\naside: false\nprev: false\nnext: false\npageClass: source\n---\n\n# \`${path}\`\n\n${body}\n`;

/** Highlighting all of these files would take longer than the rest of the build. */
function listing(path) {
  const fence = '`'.repeat(8);
  return `${fence}text\n${readFileSync(join(root, path), 'utf8').trimEnd()}\n${fence}`;
}

/** Links to the files in a folder and below it, but for those that git ignores. */
function contents(folder) {
  const words = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  const files = execFileSync('git', words, { cwd: join(root, folder), encoding: 'utf8' }).split('\0');
  return files.flatMap((file) => (file ? `- [\`${file}\`](${posix.basename(folder)}/${file})` : [])).join('\n');
}

/** Writes the README and all that can be reached from it into `stage`, in the repository's layout. */
export function stagePages(stage) {
  const staged = new Map();

  function withLinks(text, from) {
    return text.replace(LINK, (whole, link) => {
      if (!link || URL.canParse(link) || link.startsWith('#')) return whole;
      const [path, anchor] = link.split('#');
      const target = posix.join(posix.dirname(from), path).replace(/\/$/, '');
      if (target.startsWith('..') || !statSync(join(root, target), { throwIfNoEntry: false })) {
        throw new Error(`${from} has a dead link to ${link}`);
      }
      return `./${posix.relative(posix.dirname(from), add(target))}${anchor ? `#${anchor}` : ''}`;
    });
  }

  /** Stages a path of the repository, and returns its path on the site. */
  function add(path) {
    if (staged.has(path)) return staged.get(path);
    const [from, extension] = [join(root, path), extname(path)];
    const asItIs = extension === '.md' || IMAGES.includes(extension);
    // VitePress passes over hidden folders, and takes `a.ts.md` for a file and not a page.
    const page = asItIs ? path.replace(/^README/, 'index') : `${path.replaceAll('.', '-')}.md`;
    staged.set(path, page);
    const to = join(stage, page);
    if (extension === '.md') write(to, withLinks(readFileSync(from, 'utf8'), path));
    else if (asItIs) cpSync(from, to);
    else write(to, sourcePage(path, statSync(from).isDirectory() ? withLinks(contents(path), path) : listing(path)));
    return page;
  }

  add('README.md');
}
