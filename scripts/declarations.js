// Makes the packages' type declarations in one pass of the compiler, several times faster than one pass for each.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';
import ts from 'typescript';
import { libraries, root } from './workspace.js';

/** The declarations of each file that `entries` reach, by its path without the extension. */
function emit(entries) {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.base.json'), ts.sys.readFile);
  const program = ts.createProgram(entries, {
    ...ts.convertCompilerOptionsFromJson(config.compilerOptions, root).options,
    customConditions: ['@alm/source'],
    noEmit: false,
    declaration: true,
    emitDeclarationOnly: true,
    stripInternal: true,
    // Checking is left to `npm run typecheck`.
    noCheck: true,
  });
  const files = new Map();
  const { diagnostics } = program.emit(undefined, (path, text) =>
    files.set(resolve(path.replace(/\.d\.ts$/, '')), text),
  );
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  return files;
}

/** Joins what the module `entry` exports into one text. Of other packages, those in `inlined` are copied in. */
async function roll(files, entry, inlined) {
  const memory = {
    name: 'memory',
    resolveId(source, importer) {
      if (!importer) return source;
      if (source.startsWith('.')) return resolve(importer, '..', source.replace(/\.js$/, '.d.ts'));
      return inlined.has(source) && `${inlined.get(source)}.d.ts`;
    },
    load: (id) => files.get(id.replace(/\.d\.ts$/, '')),
  };
  const bundle = await rollup({ input: `${entry}.d.ts`, plugins: [memory, dts({ respectExternal: true })] });
  const { output } = await bundle.generate({ format: 'es' });
  return output[0].code;
}

/**
 * Each package's declarations as one text, by the package's name.
 * With `standalone`, the texts are of those packages only, and refer to no other.
 */
export async function declarations(standalone) {
  const entries = new Map(libraries().map(({ manifest, folder }) => [manifest.name, join(folder, 'src/index')]));
  const wanted = [...entries].filter(([name]) => standalone?.includes(name) ?? true);
  // The compiler emits nothing for a package that it reaches only through node_modules, so all are named.
  const files = emit([...entries.values()].map((entry) => `${entry}.ts`));
  // A package that has only internals declares nothing to copy in.
  const inlined = new Map([...entries].filter(([, entry]) => standalone && files.get(entry).trim() !== 'export {};'));
  const texts = new Map();
  for (const [name, entry] of wanted) texts.set(name, await roll(files, entry, inlined));
  return texts;
}

/** Writes `text` into the `dist` of `folder`, once for `import` and once for `require`. */
export function writeDeclarations(folder, text, name = 'index') {
  mkdirSync(join(folder, 'dist'), { recursive: true });
  for (const file of [`${name}.d.ts`, `${name}.d.cts`]) writeFileSync(join(folder, 'dist', file), text);
}
