import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { checkPackage, createPackageFromTarballData } from '@arethetypeswrong/core';
import { build } from 'esbuild';
import { publint } from 'publint';
import ts from 'typescript';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { libraries, PNPM, published, readManifest, root } from '../workspace.js';
import { sandbox } from '../../packages/queue/test/processes.js';
import { installInto, run, scratch } from './project.js';
import { compiles, expectNearestPoint, script, testUsage } from './usage.js';

const folder = scratch();
const project = join(folder, 'project');
const tarballOf = ({ id, manifest }) => join(folder, `alm-${id}-${manifest.version}.tgz`);
const installed = (name) => join(project, 'node_modules', name);
const names = libraries().map(({ manifest }) => manifest.name);

/** The values that a package exports for its siblings alone. */
function internalsOf({ folder }) {
  const index = readFileSync(join(folder, 'src/index.ts'), 'utf8');
  return [...index.matchAll(/@internal \*\/\s+export \{([^}]*)\}/g)]
    .flatMap(([, list]) => list.split(',').map((name) => name.trim()))
    .filter((name) => name && !name.startsWith('type '));
}

/** The samples in these languages in the README that was installed. */
function samplesOf(name, languages) {
  const readme = readFileSync(join(installed(name), 'README.md'), 'utf8');
  return Array.from(readme.matchAll(new RegExp(`^\`{3}(?:${languages})\\n([^]*?)^\`{3}$`, 'gm')), ([, code]) => code);
}

beforeAll(async () => {
  const filters = published().flatMap(({ manifest }) => ['--filter', manifest.name]);
  await run(root, 'npx', ...PNPM, ...filters, 'pack', '--pack-destination', folder);
  await installInto(project, ...published().map(tarballOf));
});

testUsage(project, '@alm/solver');

describe.each(published())('$id', (entry) => {
  const { name, exports } = entry.manifest;
  const tarball = () => new Uint8Array(readFileSync(tarballOf(entry)));

  test('passes publint', async () => {
    const { messages } = await publint({ pack: { tarball: tarball().buffer }, strict: true, level: 'warning' });
    expect(messages).toEqual([]);
  });

  test('ships its licence and README, and no sources', () => {
    const files = readdirSync(installed(name));
    expect(files).toEqual(expect.arrayContaining(['LICENSE', 'README.md']));
    expect(files).not.toContain('src');
    expect(JSON.stringify(readManifest(installed(name)))).not.toMatch(/@alm\/source|workspace:|\.\/src\//);
  });

  test('pins each sibling that has internals, since those may change in any release', () => {
    const { version, dependencies = {} } = readManifest(installed(name));
    const loose = libraries()
      .filter((sibling) => internalsOf(sibling).length > 0)
      .map(({ manifest }) => manifest.name)
      .filter((sibling) => (dependencies[sibling] ?? version) !== version);
    expect(loose).toEqual([]);
  });

  test('asks for a core no older than itself, whose internals it may use', () => {
    const { version, peerDependencies } = readManifest(installed(name));
    const expected = entry.manifest.peerDependencies?.['@alm/core'] && `>=${version} <1.0.0`;
    expect(peerDependencies?.['@alm/core']).toBe(expected);
  });

  // The command has nothing to import.
  if (!exports) return;

  test('publishes the exports that the workspace uses', () => {
    const expected = JSON.stringify(exports, (key, value) => (key === '@alm/source' ? undefined : value));
    expect(JSON.stringify(readManifest(installed(name)).exports)).toBe(expected);
  });

  test("runs its README's examples", async () => {
    const samples = samplesOf(name, 'ts|js');
    expect(samples).not.toEqual([]);
    const box = sandbox();
    onTestFinished(box.close);
    const words = name === '@alm/queue' ? [(await box.redis()).url] : [];
    for (const sample of samples) {
      const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext };
      writeFileSync(join(project, 'sample.mjs'), ts.transpileModule(sample, { compilerOptions }).outputText);
      const printed = await run(project, process.execPath, 'sample.mjs', ...words);
      expect(printed).toMatch(/\S/);
      expect(printed).not.toMatch(/undefined|NaN/);
      if (sample.includes('// optimal')) expect(printed).toContain('optimal');
    }
  });

  test('passes attw', async () => {
    const analysis = await checkPackage(createPackageFromTarballData(tarball()));
    expect(analysis).toMatchObject({ types: { kind: 'included' }, problems: [] });
  });

  test('has the values that it declares and its internals, from import and from require', async () => {
    const path = join(installed(name), 'dist/index.d.ts');
    const program = ts.createProgram([path], {
      noLib: true,
      types: [],
      moduleResolution: ts.ModuleResolutionKind.Node10,
    });
    const checker = program.getTypeChecker();
    const module = checker.getTypeOfSymbol(checker.getSymbolAtLocation(program.getSourceFile(path)));
    const declared = module.getProperties().map((symbol) => symbol.name);
    const expected = [...declared, ...internalsOf(entry)].sort();
    const text = `const keys = (module) => Object.keys(module).sort();
      import('${name}').then((module) => console.log(JSON.stringify([keys(module), keys(require('${name}'))])));`;
    expect(await script(project, 'load.cjs', text)).toEqual([expected, expected]);
  });

  test('says truly whether loading it has side effects', async () => {
    const text = `const state = () => [
        ...[globalThis, Object.prototype, Array.prototype, Math].flatMap(Object.getOwnPropertyNames),
        ...process.eventNames().map(String),
        ...process.getActiveResourcesInfo().filter((kind) => !/Req/.test(kind)),
      ];
      const before = new Set(state());
      await import('${name}');
      const added = state().filter((key) => !before.has(key));
      console.log(JSON.stringify(added));`;
    const added = await script(project, 'effects.mjs', text);
    // The numeric library sets a global.
    expect(added).toEqual(name === '@alm/inner-numeric' ? ['numeric'] : []);
    expect(entry.manifest.sideEffects).toBe(added.length > 0);
  });
});

test.each(['node16', 'bundler'])('all declarations compile under %s resolution', async (resolution) => {
  const text = names.map((name, k) => `export * as package${k} from '${name}';`).join('\n');
  expect(await compiles(project, resolution, text)).toBe('');
});

test("the READMEs' examples compile against the published declarations", async () => {
  const samples = names.flatMap((name) => samplesOf(name, 'ts'));
  mkdirSync(join(project, 'readme'));
  writeFileSync(join(project, 'readme/package.json'), '{ "type": "module" }');
  const files = samples.map((_, k) => `readme/${k}.ts`);
  samples.forEach((sample, k) => writeFileSync(join(project, files[k]), sample));
  expect(await compiles(project, 'node16', '', ...files)).toBe('');
});

test("the command's README runs", async () => {
  const [sample] = samplesOf('@alm/cli', 'sh');
  const printed = await run(project, 'sh', '-ec', `PATH="$PWD/node_modules/.bin:$PATH"\n${sample}`);
  expect(printed).toContain('"status":"optimal"');
});

test('an error is an AlmError, whether import or require loaded the class', async () => {
  const text = `import('@alm/core').then(({ AlmError }) => {
      try {
        require('@alm/solver').solve({});
      } catch (error) {
        class Narrower extends AlmError {}
        console.log(JSON.stringify([error instanceof AlmError, error instanceof Narrower, new Error() instanceof AlmError]));
      }
    });`;
  expect(await script(project, 'error.cjs', text)).toEqual([true, false, false]);
});

test('the solver takes problems from @alm/model and @alm/formats, though it has its own copy of the first', async () => {
  const text = `import { readProblem } from '@alm/formats';
    import { createModel } from '@alm/model';
    import { solve } from '@alm/solver';
    const model = createModel();
    const x = model.variable('x', { size: 2 });
    model.minimize('sum((x - [3, 4])^2)');
    model.constrain('disc', model.call('dot', x, x).atMost(1));
    const file = readProblem('variables: { x: { size: 2 } }\\nminimize: sum((x - [3, 4])^2)\\nconstraints:\\n  disc: dot(x, x) <= 1');
    console.log(JSON.stringify([solve(model.compile()), solve(file.build())]));`;
  const [built, read] = await script(project, 'mixed.mjs', text);
  expectNearestPoint(built);
  expectNearestPoint(read);
});

test('a solver for scalar constraints bundles for the browser in under 40 kB gzipped', async () => {
  const contents = `import { scalarCones } from '@alm/cones';
    import { createSolver } from '@alm/core';
    import { lbfgs } from '@alm/inner-lbfgs';
    import { hpr } from '@alm/phi-hpr';
    import { firstOrder, onProgress } from '@alm/updates';
    const parts = { cones: scalarCones, phi: hpr(), inner: lbfgs(), multipliers: firstOrder(), penalty: onProgress() };
    console.log(JSON.stringify(createSolver(parts).solve({
      start: [0, 0],
      minimize: ([x, y]) => (x - 3) ** 2 + (y - 4) ** 2,
      constraints: { disc: { value: ([x, y]) => x * x + y * y, upper: 1 } },
    })));`;
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: project },
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    write: false,
    metafile: true,
  });
  const [{ text }] = outputFiles;
  const size = gzipSync(text).length;
  console.log(`The small solver is ${size} bytes gzipped.`);
  expect(size).toBeLessThan(40_000);
  expect(text).not.toContain('WebAssembly');
  const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs).filter(
    ([, input]) => input.bytesInOutput > 0,
  );
  expect(inputs.map(([path]) => path).join()).not.toMatch(/ml-matrix|@alm\/linalg/);
  expectNearestPoint(await script(project, 'small.mjs', text));
});
