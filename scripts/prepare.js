// Makes the repository itself the package `alm`, for `npm install git+…`: the exports of @alm/solver, those of @alm/fit
// and @alm/formats as `alm/fit` and `alm/formats`, and the command. It is built straight from the sources into dist/,
// with all that it needs inside.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { install, pnpm, published, root } from './workspace.js';

const dist = join(root, 'dist');
/** Each entry point, and the package that it stands for. */
const ENTRIES = [
  ['fit', 'fit'],
  ['formats', 'formats'],
  ['index', 'solver'],
];

/** npm runs `prepare` twice for a git URL. The declarations are written last, so they date a whole build. */
function isFresh() {
  const stamp = join(dist, 'index.d.cts');
  if (!existsSync(stamp)) return false;
  const built = statSync(stamp).mtimeMs;
  return published().every(({ folder }) =>
    readdirSync(join(folder, 'src'), { recursive: true }).every(
      (file) => statSync(join(folder, 'src', file)).mtimeMs <= built,
    ),
  );
}

async function bundle() {
  const { build } = await import('esbuild');
  const shared = {
    absWorkingDir: root,
    outdir: dist,
    bundle: true,
    platform: 'node',
    target: 'es2022',
    conditions: ['@alm/source'],
    tsconfig: 'tsconfig.base.json',
    minifyWhitespace: true,
    lineLimit: 200,
    logLevel: 'error',
  };
  const library = {
    ...shared,
    // The parsers' builds for browsers run everywhere, while those for Node `require` its modules.
    platform: 'browser',
    entryPoints: Object.fromEntries(ENTRIES.map(([entry, id]) => [entry, `packages/${id}/src/index.ts`])),
  };
  await build({ ...library, format: 'esm' });
  await build({ ...library, format: 'cjs', outExtension: { '.js': '.cjs' } });
  await build({
    ...shared,
    // The same layout as the package @alm/cli, with the threads' script beside the code that starts them.
    outdir: join(dist, 'cli/dist'),
    entryPoints: { index: 'apps/cli/src/index.ts', thread: 'packages/parallel/src/node/thread.ts' },
    format: 'esm',
    splitting: true,
    // A CommonJS build that is split off keeps only its default export, and BullMQ has none.
    mainFields: ['module', 'main'],
    // The CommonJS libraries among its dependencies load Node's own modules with `require`.
    banner: { js: "import{createRequire as requireFrom}from'node:module';const require=requireFrom(import.meta.url);" },
  });
  cpSync(join(root, 'apps/cli/bin'), join(dist, 'cli/bin'), { recursive: true });
  execFileSync(process.execPath, [join(root, 'apps/cli/scripts/build-plain.js'), join(dist, 'cli')], {
    stdio: 'inherit',
  });
}

// Installing the workspace runs `prepare` too: from here, from scripts/setup.js, or by hand with pnpm. None of them
// wants this build. When pnpm fetches a git URL, it asks for it with `prepack`.
const { ALM_IN_SETUP, npm_execpath = '', npm_lifecycle_event } = process.env;
const installing = ALM_IN_SETUP || (npm_lifecycle_event === 'prepare' && /pnpm[^\\/]*$/.test(npm_execpath));

if (!installing && !isFresh()) {
  // What npm has put there is of no use to pnpm, which would move it aside piece by piece.
  if (!existsSync(join(root, 'node_modules/.pnpm')))
    rmSync(join(root, 'node_modules'), { recursive: true, force: true });
  install('--filter', 'alm', '--filter', '@alm/cli...');
  pnpm('--filter', '@alm/linalg', '--silent', 'generate');
  rmSync(dist, { recursive: true, force: true });
  await bundle();
  const { declarations, writeDeclarations } = await import('./declarations.js');
  const texts = await declarations(ENTRIES.map(([, id]) => `@alm/${id}`));
  for (const [entry, id] of ENTRIES) writeDeclarations(root, texts.get(`@alm/${id}`), entry);
}
