// Writes the API reference: a page for each package, from the declarations that it publishes and the comments in them.
import { join } from 'node:path';
import { Application } from 'typedoc';
import { declarations } from '../scripts/declarations.js';
import { libraries, root } from '../scripts/workspace.js';
import { write } from './pages.js';

/** What most users import, which the index lists first. */
const MAIN = ['solver', 'fit', 'formats', 'model', 'parallel', 'queue', 'report'];

function index(packages) {
  const table = (listed) => [
    '| Package | What it is |',
    '| --- | --- |',
    ...listed.map(({ id, manifest }) => `| [\`${manifest.name}\`](./${id}.md) | ${manifest.description} |`),
    '',
  ];
  return [
    '# API reference\n',
    'These pages are made from the source. [Installing](../docs/installing.md#imports) says which of the packages are in `alm`.\n',
    '## For solving problems\n',
    ...table(MAIN.map((name) => packages.find(({ id }) => id === name))),
    '## Parts and tools for plugins\n',
    ...table(packages.filter(({ id }) => !MAIN.includes(id))),
  ].join('\n');
}

export async function stageReference(stage) {
  const texts = await declarations();
  // Some packages export nothing but internals.
  const packages = libraries().filter(({ manifest }) => !/^export \{\s*\};$/.test(texts.get(manifest.name).trim()));
  const types = join(stage, 'types');
  const fileOf = ({ id }) => join(types, `${id}.d.ts`);
  for (const entry of packages) write(fileOf(entry), texts.get(entry.manifest.name));
  const compilerOptions = { paths: { '@alm/*': ['./*.d.ts'] }, typeRoots: [join(root, 'node_modules/@types')] };
  const tsconfig = join(types, 'tsconfig.json');
  write(tsconfig, JSON.stringify({ extends: join(root, 'tsconfig.base.json'), compilerOptions }));

  const app = await Application.bootstrapWithPlugins({
    entryPoints: packages.map(fileOf),
    tsconfig,
    plugin: [import.meta.resolve('typedoc-plugin-markdown')],
    out: join(stage, 'api'),
    router: 'module',
    readme: 'none',
    logLevel: 'Warn',
    entryFileName: 'index',
    skipErrorChecking: true,
    disableSources: true,
    excludeExternals: true,
    validation: { notExported: false },
    groupOrder: ['Functions', 'Classes', 'Variables', 'Interfaces', 'Type Aliases', '*'],
    hideBreadcrumbs: true,
    hidePageHeader: true,
    pageTitleTemplates: { module: '@alm/{name}' },
    // TypeDoc and VitePress number repeated headings differently, so the links need anchors of their own.
    useHTMLAnchors: true,
    anchorPrefix: 'api-',
    useCodeBlocks: true,
    expandParameters: true,
    useHTMLEncodedBrackets: true,
    sanitizeComments: true,
    parametersFormat: 'table',
    propertiesFormat: 'table',
    typeDeclarationFormat: 'table',
    tableColumnSettings: { hideInherited: true, hideOverrides: true, hideModifiers: true },
  });
  const project = await app.convert();
  if (project) await app.generateOutputs(project);
  if (!project || app.logger.hasErrors()) throw new Error('TypeDoc could not make the API reference.');
  write(join(stage, 'api/index.md'), index(packages));
}
