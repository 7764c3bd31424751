// Builds the form of this package that Node loads. Parsing is the largest part of a process's first solve, so dist/node.js
// and dist/node.cjs hold only what a usual solve runs. Every other package of ours goes into dist/deferred.cjs, which is
// loaded when one of its functions or parts is first called. Browsers and their bundlers get dist/index.js, which is whole.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const here = fileURLToPath(new URL('..', import.meta.url));

/** What a solve with the default parts may call, by package. A package that is not named here is deferred. */
const AT_ONCE = {
  '@alm/cones': 'all',
  '@alm/core': 'all',
  '@alm/duality': ['findingsOfSolve'],
  '@alm/inner-conic': 'all',
  '@alm/inner-lbfgs': 'all',
  '@alm/inner-least-squares': 'all',
  '@alm/inner-newton': 'all',
  '@alm/inner-nonsmooth': 'all',
  '@alm/model': 'all',
  '@alm/phi-hpr': 'all',
  '@alm/polish': 'all',
  '@alm/rewrite-presolve': 'all',
  '@alm/rewrite-kinks': ['kinks', 'default'],
  '@alm/rewrite-sums': 'all',
  '@alm/updates': 'all',
};

/** Only CommonJS can load a file at once and in a way that bundlers follow. The deferred parts get the caller's core. */
const LOADER = `exports.load = (core) => require('./deferred.cjs')(core);\n`;

/** The packages that have a stand-in. */
const deferred = new Set();

/** A module with a package's exports, whose functions and whose plugin's factories load the real ones when called. */
async function standIn(name) {
  const atOnce = AT_ONCE[name] ?? [];
  const real = `deferred()[${JSON.stringify(name)}]`;
  const lines = ["import { deferred } from 'deferred';"];
  for (const [key, value] of Object.entries(await import(name))) {
    if (atOnce.includes(key)) lines.push(`export { ${key} } from '${name}';`);
    else if (typeof value === 'function') lines.push(`export const ${key} = (...args) => ${real}.${key}(...args);`);
    else if (key === 'default') {
      const members = Object.entries(value).map(([kind, entries]) => {
        if (typeof entries !== 'object') return `${kind}: ${JSON.stringify(entries)}`;
        const factory = (part) => `'${part}': (...args) => ${real}.default.${kind}['${part}'](...args)`;
        return `${kind}: { ${Object.keys(entries).map(factory).join()} }`;
      });
      lines.push(`export default { ${members.join()} };`);
    }
  }
  deferred.add(name);
  return lines.join('\n');
}

const standIns = {
  name: 'stand-ins',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^@alm\// }, ({ path, importer }) =>
      importer.startsWith(join(here, 'src')) && AT_ONCE[path] !== 'all' ? { path, namespace: 'stand-in' } : undefined,
    );
    onResolve({ filter: /^deferred$/ }, ({ path }) => ({ path, namespace: 'loader' }));
    onLoad({ filter: /./, namespace: 'stand-in' }, async ({ path }) => ({
      contents: await standIn(path),
      resolveDir: here,
    }));
    onLoad({ filter: /./, namespace: 'loader' }, () => ({
      contents: `import * as core from '@alm/core';
        import { load } from './load-deferred.cjs';
        let packages;
        export const deferred = () => (packages ??= load(core));`,
    }));
  },
};

/** V8 looks names up among a module's imports one by one, so core is imported once, and not by each source file. */
const coreOnce = {
  name: 'core-once',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^@alm\/core$/ }, ({ path, namespace }) =>
      namespace === 'once' ? { path, external: true } : { path, namespace: 'once' },
    );
    onLoad({ filter: /./, namespace: 'once' }, async ({ path }) => ({
      contents: `export { ${Object.keys(await import(path)).join()} } from '${path}';`,
    }));
  },
};

const givenCore = {
  name: 'given-core',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^@alm\/core$/ }, ({ path }) => ({ path, namespace: 'given' }));
    onLoad({ filter: /./, namespace: 'given' }, () => ({ contents: 'module.exports = givenCore;' }));
  },
};

/** The text is kept to ASCII, for the reason that tsup.config.ts gives. */
async function bundle(name, options) {
  const outfile = join(here, 'dist', name);
  await build({
    absWorkingDir: here,
    outfile,
    bundle: true,
    platform: 'node',
    target: 'es2022',
    // From the sources whole modules can be left out, while a built package is one file whose tables would all stay.
    conditions: ['@alm/source'],
    tsconfig: '../../tsconfig.base.json',
    minify: true,
    lineLimit: 200,
    ...options,
  });
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(outfile, readFileSync(outfile, 'utf8').replace(/[\u0080-\uffff]/g, escape));
}

const main = { entryPoints: ['src/index.ts'], external: ['./load-deferred.cjs'], plugins: [coreOnce, standIns] };
await bundle('node.js', { ...main, format: 'esm' });
await bundle('node.cjs', { ...main, format: 'cjs' });
const names = [...deferred].sort();
await bundle('deferred.cjs', {
  stdin: {
    contents: `${names.map((name, k) => `import * as p${k} from '${name}';`).join('')}
      export default { ${names.map((name, k) => `'${name}': p${k}`).join()} };`,
    resolveDir: here,
  },
  format: 'iife',
  globalName: 'packages',
  plugins: [givenCore],
  banner: { js: "'use strict';module.exports = (givenCore) => {" },
  footer: { js: 'return packages.default;};' },
});
writeFileSync(join(here, 'dist/load-deferred.cjs'), LOADER);
