// Runs the manual's samples against the built packages, and follows its links. CONTRIBUTING.md has the conventions.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import ts from 'typescript';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { noRedis, sandbox } from '../packages/queue/test/processes.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const read = (path: string): string => readFileSync(path, 'utf8').replaceAll('\r\n', '\n');
const within = (folder: string): string[] => readdirSync(join(root, folder)).map((name) => `${folder}/${name}`);
const PAGES = ['README.md', 'CONTRIBUTING.md', ...within('docs').filter((name) => name.endsWith('.md'))];
const READMES = ['packages', 'apps', 'examples']
  .flatMap(within)
  .map((folder) => `${folder}/README.md`)
  .filter((page) => existsSync(join(root, page)));

const FENCE = /^```(\w*)\n([^]*?)^```$/gm;
const prose = (path: string): string => read(path).replace(FENCE, '');

const samples = PAGES.flatMap((page) => {
  const text = read(join(root, page));
  return Array.from(text.matchAll(FENCE), ({ 1: language, 2: code, index }) => {
    const place = `${page}:${text.slice(0, index).split('\n').length}`;
    return { place, language, code, name: place.replace(/\W/g, '-') };
  });
});
const written = (...languages: string[]) => samples.filter(({ language }) => languages.includes(language));
const commands = written('sh').flatMap(({ place, code }) => code.split('\n').map((line) => ({ place, line })));
const fileNameOf = (code: string): string | undefined => /^\/\/ ([\w-]+\.js)\n/.exec(code)?.[1];
const programs = written('ts', 'js').filter(({ code }) => !fileNameOf(code));
const needsRedis = (text: string): boolean => text.includes('REDIS_URL');

/** The words and numbers of a comment, or of what was printed. */
const tokens = (text: string): string[] =>
  (text.replaceAll('−', '-').match(/-?\d+(\.\d+)?(e[+-]?\d+)?|-?\p{L}[\p{L}\d-]*/gu) ?? []).filter(
    (token) => token !== 'about' && token !== 'and',
  );

/** A number holds to its last digit, and at least to two decimals. One that ends in … was cut, and not rounded. */
function expectPrinted(printed: string, comment: string): void {
  const asValue = (token: string) => (/^-?\d/.test(token) ? Number(token) : token);
  const wanted = tokens(comment).map((token) => {
    if (!/^-?\d/.test(token)) return token;
    const middle = token.includes('.') && comment.replaceAll('−', '-').includes(`${token}…`) ? `${token}5` : token;
    return expect.closeTo(Number(middle), Math.max(2, /\.(\d+)/.exec(token)?.[1].length ?? 0));
  });
  expect(tokens(printed).map(asValue), `printed ${printed}`).toEqual(wanted);
}

/** Marks the output of each `console.log` that has a comment with that comment's number. */
function marked(code: string): { code: string; comments: string[] } {
  const comments: string[] = [];
  const text = code.replace(/console\.log\((.*)\);\s\/\/ (.*)/g, (whole, values: string, comment: string) => {
    const claim = comment.replace(/(^| )\(.*\)$/, '');
    return claim ? `console.log('@${comments.push(claim) - 1}', ${values}, '@');` : whole;
  });
  return { code: text, comments };
}

describe('the samples', () => {
  const box = sandbox();
  const env: NodeJS.ProcessEnv = { ...process.env, PATH: box.path('bin') + delimiter + process.env.PATH };
  env.FORCE_COLOR = '0';
  const run = (file: string, ...words: string[]) => promisify(execFile)(file, words, { cwd: box.path(''), env });

  beforeAll(async () => {
    for (const folder of ['node_modules', 'bin']) mkdirSync(box.path(folder));
    symlinkSync(join(root, 'packages'), box.path('node_modules/@alm'));
    symlinkSync(join(root, 'examples'), box.path('examples'));
    const launcher = `#!/bin/sh\nexec "${process.execPath}" "${join(root, 'apps/cli/bin/alm.js')}" "$@"\n`;
    writeFileSync(box.path('bin/alm'), launcher, { mode: 0o755 });
    writeFileSync(box.path('package.json'), '{ "type": "module" }');
    for (const { code, name, language } of written('ts', 'js', 'yaml')) {
      writeFileSync(box.path(fileNameOf(code) ?? `${name}.${language}`), code);
    }
    if (!noRedis) env.REDIS_URL = (await box.redis()).url;
  }, 60_000);
  afterAll(box.close);

  test('are found', () => {
    expect(programs.length).toBeGreaterThan(30);
    expect(programs.flatMap(({ code }) => marked(code).comments).length).toBeGreaterThan(30);
    expect(samples.filter(({ language }) => !['ts', 'js', 'sh', 'yaml', 'text'].includes(language))).toEqual([]);
  });

  // In the pages' order, since a command may use what an earlier one left: a file, or a worker.
  test.for(commands.filter(({ line }) => line.startsWith('alm ')))('$place: $line', async ({ line }, { skip }) => {
    skip(noRedis && needsRedis(line));
    if (line.startsWith('alm worker')) {
      const words = line.replace('"$REDIS_URL"', String(env.REDIS_URL)).split(' ').slice(1);
      await expect(box.alm(...words).says('taking jobs')).resolves.toBeUndefined();
    } else expect((await run('sh', '-c', line)).stderr).toBe('');
  });

  test.for(programs)('$place prints what its comments say', async ({ code: source, name }, { skip }) => {
    skip(noRedis && needsRedis(source));
    const { code, comments } = marked(source);
    const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext };
    writeFileSync(box.path(`${name}.mjs`), ts.transpileModule(code, { compilerOptions }).outputText);
    const { stdout, stderr } = await run(process.execPath, `${name}.mjs`);
    expect(stderr).toBe('');
    const prints = [...stdout.matchAll(/^@(\d+) ([^]*?) @$/gm)];
    expect(new Set(prints.map(([, k]) => Number(k)))).toEqual(new Set(comments.keys()));
    for (const [, k, printed] of prints) expectPrinted(printed, comments[Number(k)]);
  });

  test.for(written('yaml'))('$place is a model with a solution', async ({ name }) => {
    expect(JSON.parse((await run('alm', 'solve', '--json', `${name}.yaml`)).stdout).status).toBe('optimal');
  });

  test('compile in strict TypeScript', { timeout: 180_000 }, () => {
    const { config } = ts.readConfigFile(join(root, 'tsconfig.base.json'), read);
    const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, root);
    const files = written('ts').map(({ name }) => box.path(`${name}.ts`));
    const typeRoots = [join(root, 'node_modules/@types')];
    const program = ts.createProgram(files, { ...options, typeRoots, customConditions: ['@alm/source'] });
    const faults = files.flatMap((file) =>
      program
        .getSemanticDiagnostics(program.getSourceFile(file))
        .map(({ messageText }) => `${file}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`),
    );
    expect(faults).toEqual([]);
  });
});

test('every `npm run` names a script', () => {
  const { scripts } = JSON.parse(read(join(root, 'package.json')));
  const named = PAGES.flatMap((page) => read(join(root, page)).match(/(?<=npm run )[\w:-]+/g) ?? []);
  expect(named).toContain('build');
  expect(named.filter((name) => !(name in scripts))).toEqual([]);
});

/** The targets of a page's reference links, by label. */
const definitions = (text: string): Map<string, string> =>
  new Map(Array.from(text.matchAll(/^\[(.+)\]: (\S+)$/gm), ([, label, target]) => [label, target]));

/** A label that is not defined stands for itself, and so leads nowhere. */
function linksOf(text: string, defined = definitions(text)): string[] {
  const links = text.replace(/`[^`\n]*`/g, 'code').matchAll(/\[([^[\]]*)\](?:\(([^)\s]+)\)|\[([^\]]*)\])/g);
  return Array.from(links, ([whole, words, target, label]) => target ?? defined.get(label || words) ?? whole);
}

/** The anchors that GitHub gives a page's headings. */
const anchorsOf = (path: string): string[] =>
  (prose(path).match(/(?<=^#+ ).*/gm) ?? []).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

test.each([...PAGES, ...READMES])('the relative links of %s lead somewhere', (page) => {
  const from = join(root, page);
  const broken = linksOf(prose(from)).filter((link) => {
    if (URL.canParse(link)) return false;
    const [path, anchor] = link.split('#');
    const target = path ? join(dirname(from), path) : from;
    return !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  });
  expect(broken).toEqual([]);
});

test('the README lists every page of the manual', () => {
  expect(linksOf(prose(join(root, 'README.md')))).toEqual(expect.arrayContaining(PAGES.slice(1)));
});

describe('the architecture page', () => {
  const page = read(join(root, 'docs/architecture.md'));
  const pathsOf = (cell: string) => linksOf(cell, definitions(page)).map((link) => join(root, 'docs', link));
  const rows = (page.split('## From the paper to the code')[1].match(/^\| (?!Paper|-).*/gm) ?? []).map((line) => {
    const [, items, , code, tests] = line.split('|').map((cell) => cell.trim());
    return { items, code, tests };
  });

  test('names every package', () => {
    const names = within('packages').map((folder) => folder.replace('packages', '@alm'));
    const family = (name: string) => name.replace(/(phi(?!-kit)|inner|rewrite)-.*/, '$1-…');
    expect([...names, ...within('apps')].filter((name) => !page.includes(`\`${family(name)}\``))).toEqual([]);
  });

  test('maps each numbered item of the paper', () => {
    const counts = { Definition: 3, Example: 22, Theorem: 11, Proposition: 4, Corollary: 12, Lemma: 7, Algorithm: 1 };
    const all = Object.entries(counts).flatMap(([kind, n]) => Array.from({ length: n }, (_, k) => `${kind} ${k + 1}`));
    const mapped = rows.flatMap(({ items }) => items.split(', '));
    expect(all.filter((item) => !mapped.includes(item))).toEqual(['Lemma 1']);
  });

  test.each(rows)('maps $items to code and tests that exist', ({ code, tests }) => {
    for (const paths of [pathsOf(code), pathsOf(tests)]) expect(paths.length > 0 && paths.every(existsSync)).toBe(true);
    const text = pathsOf(tests).map(read).join('');
    expect((tests.match(/(?<=“)[^”]+/g) ?? []).filter((title) => !text.includes(title))).toEqual([]);
  });
});
