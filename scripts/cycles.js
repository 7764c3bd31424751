// The ESLint rule that refuses circles of imports within a package. Imports of types count too.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

/** The source file that a relative specifier in `file` names, if there is one. */
function sourceOf(specifier, file) {
  if (!specifier.startsWith('.')) return undefined;
  const stem = resolve(dirname(file), specifier.replace(/\.js$/, ''));
  return [`${stem}.ts`, `${stem}.tsx`].find(existsSync);
}

/** What each file imported when it was last modified. An editor keeps this module loaded while files change. */
const known = new Map();

function importsOf(file) {
  const { mtimeMs } = statSync(file);
  if (known.get(file)?.mtimeMs !== mtimeMs) {
    const { importedFiles } = ts.preProcessFile(readFileSync(file, 'utf8'));
    known.set(file, { mtimeMs, specifiers: importedFiles.map(({ fileName }) => fileName) });
  }
  return known.get(file).specifiers.flatMap((specifier) => sourceOf(specifier, file) ?? []);
}

/** The shortest chain of imports that leads from one file to another, both included. */
function chain(from, to) {
  const paths = new Map([[from, [from]]]);
  for (const [file, path] of paths) {
    if (file === to) return path;
    for (const next of importsOf(file)) if (!paths.has(next)) paths.set(next, [...path, next]);
  }
  return undefined;
}

export const cycles = {
  meta: {
    type: 'problem',
    messages: { cycle: 'This import closes a circle: {{circle}}. Move what the files share into one below them.' },
  },
  create(context) {
    const { filename } = context;

    function check({ source: node }) {
      const target = typeof node?.value === 'string' && sourceOf(node.value, filename);
      const path = target && chain(target, filename);
      if (!path) return;
      const circle = [filename, ...path].map((file) => relative(dirname(filename), file)).join(' → ');
      context.report({ node, messageId: 'cycle', data: { circle } });
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
