// Runs the manual's samples against the built packages, and follows its links. CONTRIBUTING.md has the conventions.
import { execFile, fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import ts from 'typescript';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { noRedis, sandbox } from '../packages/queue/test/processes.js';
import { commandsOf, expectOutput, FENCE, forPackages, isProgram, marked, read, root, samplesOf } from './samples.js';

const within = (folder: string): string[] => readdirSync(join(root, folder)).map((name) => `${folder}/${name}`);
const pagesIn = (folder: string): string[] => within(folder).filter((name) => name.endsWith('.md'));
const MANUAL = ['CONTRIBUTING.md', ...pagesIn('docs')];
const GALLERY = pagesIn('docs/gallery');
const PAGES = ['README.md', ...MANUAL, ...GALLERY];
const READMES = ['packages', 'apps', 'examples']
  .flatMap(within)
  .map((folder) => `${folder}/README.md`)
  .filter((page) => existsSync(join(root, page)));

const source = (path: string): string => read(join(root, path));
const prose = (path: string): string => read(path).replace(FENCE, '');
const manifest = JSON.parse(source('package.json'));

const samples = PAGES.flatMap(samplesOf);
const written = (...languages: string[]) => samples.filter(({ language }) => languages.includes(language));
const programs = samples.filter(isProgram);
const needsRedis = (text: string): boolean => text.includes('REDIS_URL');

describe('the samples', () => {
  const box = sandbox();
  const env: NodeJS.ProcessEnv = { ...process.env, PATH: box.path('bin') + delimiter + process.env.PATH };
  env.FORCE_COLOR = '0';
  const run = (file: string, ...words: string[]) => promisify(execFile)(file, words, { cwd: box.path(''), env });
  let runner: ChildProcess;
  let warnings = '';

  beforeAll(async () => {
    for (const folder of ['node_modules', 'bin']) mkdirSync(box.path(folder));
    symlinkSync(join(root, 'packages'), box.path('node_modules/@alm'));
    symlinkSync(join(root, 'examples'), box.path('examples'));
    const launcher = `#!/bin/sh\nexec "${process.execPath}" "${join(root, 'apps/cli/bin/alm.js')}" "$@"\n`;
    writeFileSync(box.path('bin/alm'), launcher, { mode: 0o755 });
    writeFileSync(box.path('package.json'), '{ "type": "module" }');
    for (const { code, name, language, file } of samples) {
      writeFileSync(box.path(file ?? `${name}.${language}`), forPackages(code));
    }
    if (!noRedis) env.REDIS_URL = (await box.redis()).url;
    runner = fork(join(root, 'test/sample-runner.js'), { cwd: box.path(''), env, execArgv: [], silent: true });
    runner.stderr?.on('data', (data) => (warnings += data));
  }, 60_000);
  afterAll(() => (runner.kill(), box.close()));

  test('are found', () => {
    expect(programs.length).toBeGreaterThan(30);
    expect(programs.flatMap(({ code }) => marked(code).comments).length).toBeGreaterThan(30);
    const languages = ['ts', 'js', 'sh', 'yaml', 'csv', 'text'];
    expect(samples.filter(({ language }) => !languages.includes(language))).toEqual([]);
    const files = samples.flatMap(({ file }) => file ?? []);
    expect(files).toEqual([...new Set(files)]);
  });

  test('import from `alm` only what it exports', () => {
    const entries = programs.flatMap(({ code }) => code.match(/(?<= from 'alm)[^']*/g) ?? []);
    expect(new Set(entries.map((entry) => `.${entry}`))).toEqual(new Set(Object.keys(manifest.exports)));
  });

  // In the pages' order, since a command may use what an earlier one left: a file, or a worker.
  test.for(commandsOf(samples))('$place: $line', async ({ line }, { skip }) => {
    skip(noRedis && needsRedis(line));
    if (line.startsWith('alm worker')) {
      const words = line.replace('"$REDIS_URL"', String(env.REDIS_URL)).split(' ').slice(1);
      await expect(box.alm(...words).says('taking jobs')).resolves.toBeUndefined();
    } else expect((await run('sh', '-c', line)).stderr).toBe('');
  });

  test.for(programs)('$place prints what its page says', async (sample, { skip }) => {
    skip(noRedis && needsRedis(sample.code));
    const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext };
    const path = box.path(`${sample.name}.mjs`);
    writeFileSync(path, ts.transpileModule(forPackages(marked(sample.code).code), { compilerOptions }).outputText);
    warnings = '';
    runner.send(path);
    const [{ printed, failure }] = await once(runner, 'message');
    expect(failure ?? warnings).toBe('');
    expectOutput(sample, printed);
  });

  test('leave nothing running', async () => {
    warnings = '';
    runner.disconnect();
    expect([await once(runner, 'exit'), warnings]).toEqual([[0, null], '']);
  });

  test('in YAML are models with a solution', async () => {
    const files = written('yaml').map(({ name, file }) => file ?? `${name}.yaml`);
    // The exit code is 1 if any has another status, and the lines then tell which.
    const { stdout } = await run('alm', 'solve', '--json', ...files).catch((error) => error);
    const results = stdout.trim().split('\n').map(JSON.parse);
    expect(results).toMatchObject(files.map((file) => ({ file, status: 'optimal' })));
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
  const named = PAGES.flatMap((page) => source(page).match(/(?<=npm run )[\w:-]+/g) ?? []);
  expect(named).toContain('build');
  expect(named.filter((name) => !(name in manifest.scripts))).toEqual([]);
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
  expect(linksOf(prose(join(root, 'README.md')))).toEqual(expect.arrayContaining(MANUAL));
});

describe('the gallery', () => {
  test('lists every entry', () => {
    const links = linksOf(prose(join(root, 'docs/gallery.md'))).map((link) => `docs/${link}`);
    expect(links).toEqual(expect.arrayContaining(GALLERY));
  });

  test.each(GALLERY)('%s shows its files as they are, an output and a plot', (page) => {
    const name = page.slice('docs/gallery/'.length, -'.md'.length);
    const shown = samplesOf(page);
    expect(shown.filter(isProgram)).toMatchObject([
      { code: source(`examples/gallery/${name}.js`), output: expect.stringMatching(/optimal|\d/) },
    ]);
    for (const { file, code } of shown) if (file) expect(code).toBe(source(`examples/gallery/${file}`));
    expect(linksOf(prose(join(root, page)))).toContain(`${name}.svg`);
  });
});

/** The public members of an interface, or the strings in a type or in one of its members. */
function declared(path: string, type: string, member?: string): string[] {
  const file = ts.createSourceFile(path, source(path), ts.ScriptTarget.ES2022, true);
  const named = (name: string) => (node: ts.Node) =>
    ts.getNameOfDeclaration(node as ts.Declaration)?.getText() === name;
  const strings = (node?: ts.Node): string[] => node?.getText().match(/(?<=')[a-z-]+(?=')/g) ?? [];
  const found = file.statements.find(named(type));
  if (!found || !ts.isInterfaceDeclaration(found)) return strings(found);
  if (member) return strings(found.members.find(named(member)));
  const members = found.members.filter((node) => !node.getFullText().includes('@internal'));
  const picked = found.heritageClauses?.flatMap(strings) ?? [];
  return [...picked, ...members.map(({ name }) => String(name?.getText()))];
}

/** The names in code in the first column of the tables under a heading. */
function tabulated(page: string, heading: string): string[] {
  const [section] = source(page).split(`# ${heading}\n`)[1].split(/^#+ /m);
  return (section.match(/^\|[^|]*/gm) ?? []).flatMap((cell) => cell.match(/(?<=`)[\w-]+(?=`)/g) ?? []);
}

const RESULT = 'packages/core/src/contracts/result.ts';

test.each([
  ['docs/results.md', 'The keys of a result', declared(RESULT, 'Result')],
  ['docs/results.md', 'Statuses', declared(RESULT, 'Status')],
  ['docs/results.md', 'The history', [...declared(RESULT, 'Residuals'), ...declared(RESULT, 'Iteration')]],
  [
    'docs/results.md',
    'Options',
    [
      ...declared(RESULT, 'SolveOptions'),
      ...declared('packages/solver/src/options.ts', 'Options'),
      ...declared('packages/solver/src/defaults.ts', 'PartOptions'),
    ],
  ],
  ['docs/troubleshooting.md', 'Start from the status', declared(RESULT, 'Status')],
  ['docs/troubleshooting.md', 'Findings', declared(RESULT, 'Finding', 'code')],
  ['docs/troubleshooting.md', 'An error is thrown', declared('packages/core/src/errors.ts', 'ErrorCode')],
])('%s has under "%s" just what the source declares', (page, heading, names) => {
  expect(names).not.toEqual([]);
  expect(new Set(tabulated(page, heading))).toEqual(new Set(names));
});

test('the architecture page names every package', () => {
  const page = source('docs/architecture.md');
  const names = within('packages').map((folder) => folder.replace('packages', '@alm'));
  const family = (name: string) => name.replace(/(phi(?!-kit)|inner|rewrite)-.*/, '$1-…');
  expect([...names, ...within('apps')].filter((name) => !page.includes(`\`${family(name)}\``))).toEqual([]);
});

describe('the map from the paper', () => {
  const page = source('docs/paper.md');
  const pathsOf = (cell: string) => linksOf(cell, definitions(page)).map((link) => join(root, 'docs', link));
  const rows = (page.match(/^\| (?!Paper|-).*/gm) ?? []).map((line) => {
    const [, items, , code, tests] = line.split('|').map((cell) => cell.trim());
    return { items, code, tests };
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
