// The threads of the packed @alm/parallel, in a program that a bundler has moved away from the package's files.
import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import * as esbuild from 'esbuild';
import { preview } from 'vite';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { launchChromium } from '../../apps/playground/e2e/browser.js';
import { PNPM, root } from '../workspace.js';
import { installInto, run, scratch } from './project.js';

/** The workspace has neither. They are pinned, so that a new release of one cannot fail a change of ours. */
const BUNDLERS = ['vite@7.3.8', 'webpack@5.114.1'];
/** Far more than a page needs on a busy machine, and far less than the timeout of a test. */
const PAGE_MILLISECONDS = 90_000;
const LOOPBACK = { host: '127.0.0.1', port: 0 };
const NO_BLOBS = { 'Content-Security-Policy': "worker-src 'self'" };

const folder = scratch();
const [tarballs, project] = ['tarballs', 'project'].map((name) => join(folder, name));
const entry = join(project, 'main.js');
const fromProject = createRequire(entry);

beforeAll(async () => {
  await run(root, 'npx', ...PNPM, '--filter-prod', '@alm/parallel...', 'pack', '--pack-destination', tarballs);
  await installInto(project, ...BUNDLERS, ...readdirSync(tarballs).map((name) => join(tarballs, name)));
  cpSync(new URL('bundled', import.meta.url), project, { recursive: true });
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }');
  writePage(project);
});

function writePage(site) {
  writeFileSync(join(site, 'index.html'), '<!doctype html><script type="module" src="./main.js"></script>');
}

/** A folder for a bundle, with the job's module in it and no packages above it. */
function outputFolder(name) {
  const output = join(folder, name);
  cpSync(join(project, 'problem.js'), join(output, 'problem.js'));
  writeFileSync(join(output, 'package.json'), '{ "type": "module" }');
  return output;
}

/** What bundled/main.js prints. Its last job names a module that does not exist. */
const answers = (missing) => [...[2, -1, 3].map((x) => expect.closeTo(x, 4)), expect.stringMatching(missing)];

test.each([
  ['cjs', 'main.cjs'],
  ['esm', 'main.mjs'],
])("esbuild's %s bundle for Node solves on threads", async (format, file) => {
  const output = outputFolder(`node-${format}`);
  await esbuild.build({ entryPoints: [entry], bundle: true, platform: 'node', format, outfile: join(output, file) });
  const printed = await run(output, process.execPath, file);
  expect(JSON.parse(printed)).toEqual(answers(/^\.\/absent\.js: cannot be loaded: Cannot find module '.*absent\.js'$/));
});

describe('in Chromium', () => {
  let browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());

  const solved = answers(/^\.\/absent\.js: cannot be loaded: serve it as JavaScript at http:\S+\/absent\.js, .*$/);

  /** Opens the page of one of Vite's servers, and gives what it prints. */
  async function visit(server) {
    onTestFinished(() => server.close());
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    const predicate = (message) => message.type() === 'log' && !message.text().startsWith('[vite]');
    const [message] = await Promise.all([
      page.waitForEvent('console', { predicate, timeout: PAGE_MILLISECONDS }),
      page.goto(server.resolvedUrls.local[0]),
    ]);
    return JSON.parse(message.text());
  }

  const serve = (site, headers) =>
    preview({
      root: site,
      appType: 'mpa',
      logLevel: 'error',
      build: { outDir: '.' },
      preview: { ...LOOPBACK, headers },
    });

  const loadVite = () => import(pathToFileURL(fromProject.resolve('vite')).href);

  async function bundleWithEsbuild(name) {
    const output = outputFolder(name);
    await esbuild.build({ entryPoints: [entry], bundle: true, format: 'esm', outdir: output });
    writePage(output);
    return output;
  }

  test("Vite 7's dev server solves on Web Workers", async () => {
    const server = await (await loadVite()).createServer({ root: project, logLevel: 'error', server: LOOPBACK });
    expect(await visit(await server.listen())).toEqual(solved);
  });

  test("webpack 5's bundle solves on Web Workers, under a policy that forbids blob:", async () => {
    const output = outputFolder('webpack');
    // Minifying would take most of this file's time.
    const settings = { mode: 'production', optimization: { minimize: false }, performance: false };
    const stats = await promisify(fromProject('webpack'))({
      ...settings,
      context: project,
      entry,
      output: { path: output },
    });
    expect(stats.toJson('errors-warnings')).toMatchObject({ errors: [], warnings: [] });
    writePage(output);
    expect(await visit(await serve(output, NO_BLOBS))).toEqual(solved);
  });

  test("esbuild's bundle solves on Web Workers, though it leaves their script behind", async () => {
    expect(await visit(await serve(await bundleWithEsbuild('web')))).toEqual(solved);
  });

  test("esbuild's bundle says what to set under a policy that forbids blob:, and then solves", async () => {
    const output = await bundleWithEsbuild('strict');
    const advice = /allow blob: in the page's worker-src, or serve (\S+) beside the bundle$/;
    const messages = await visit(await serve(output, NO_BLOBS));
    expect(messages).toEqual(Array(solved.length).fill(expect.stringMatching(advice)));
    const [, script] = advice.exec(messages[0]);
    cpSync(join(project, 'node_modules', script), join(output, basename(script)));
    expect(await visit(await serve(output, NO_BLOBS))).toEqual(solved);
  });
});
