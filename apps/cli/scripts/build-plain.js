// Bundles src/plain.ts with all that it imports, solves a few small files with it, and saves V8's bytecode. The argument
// is the folder that holds bin/ and dist/, if that is not this package.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { SOLVABLE, UNSOLVABLE } from './samples.js';

const here = fileURLToPath(new URL('..', import.meta.url));
const { loadPlain, SOURCE, BYTECODE } = createRequire(import.meta.url)(
  resolve(process.argv[2] ?? here, 'bin/load-plain.js'),
);

/** The packages that are imported only when asked for stay outside, and a plain solve never asks. */
const onDemand = {
  name: 'on-demand',
  setup: ({ onResolve }) =>
    onResolve({ filter: /./ }, ({ kind }) => (kind === 'dynamic-import' ? { external: true } : undefined)),
};

/** Papa Parse sets itself up as it is loaded, which this puts off until a table is read. */
const lazyCsv = {
  name: 'lazy-csv',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^papaparse$/, namespace: 'file' }, ({ path, resolveDir }) => ({
      path,
      namespace: 'lazy',
      pluginData: resolveDir,
    }));
    onLoad({ filter: /./, namespace: 'lazy' }, ({ pluginData }) => ({
      contents: "export default { parse: (text, options) => require('papaparse').parse(text, options) };",
      resolveDir: pluginData,
    }));
  },
};

/** The licences of the libraries that are built in. */
function licences(inputs) {
  const folders = new Set(Object.keys(inputs).flatMap((path) => /^.*node_modules\/[^/]+/.exec(path) ?? []));
  return [...folders].map((folder) => `/*\n${readFileSync(join(here, folder, 'LICENSE'), 'utf8')}*/\n`).join('');
}

const { outputFiles, metafile } = await build({
  absWorkingDir: here,
  entryPoints: ['src/plain.ts'],
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'es2022',
  conditions: ['@alm/source'],
  tsconfig: '../../tsconfig.base.json',
  minify: true,
  lineLimit: 200,
  plugins: [onDemand, lazyCsv],
  logOverride: { 'empty-import-meta': 'silent' },
  metafile: true,
  write: false,
});
// The file is read as Latin-1, which is quickest, and esbuild leaves other characters in regular expressions.
const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
const used = Object.entries(Object.values(metafile.outputs)[0].inputs).filter(([, input]) => input.bytesInOutput > 0);
const text = `${licences(Object.fromEntries(used))}(function (module, require) {\n${outputFiles[0].text}})`;
rmSync(BYTECODE, { force: true });
writeFileSync(SOURCE, text.replace(/[\u0080-\uffff]/g, escape));

const { exports, script } = loadPlain();
const directory = mkdtempSync(join(tmpdir(), 'alm-'));
try {
  const host = { ...exports.processHost(), directory, out() {} };
  for (const [name, content] of Object.entries({ ...SOLVABLE, ...UNSOLVABLE })) {
    writeFileSync(join(directory, name), content);
    for (const words of [[name], ['--json', name]]) {
      if (!exports.isPlain(words) || (await exports.main(['solve', ...words], host)) !== (name in SOLVABLE ? 0 : 1))
        throw new Error(`the bundled command ends with the wrong status on its sample ${name}`);
    }
  }
  writeFileSync(BYTECODE, script.createCachedData());
} finally {
  rmSync(directory, { recursive: true });
}
