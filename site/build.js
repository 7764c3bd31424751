// Builds the manual, the API reference and the playground as a static site in site/dist. `--base /path/` is where it will be served.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { build } from 'vitepress';
import { pnpm, root } from '../scripts/workspace.js';
import { deadAnchors } from './anchors.js';
import { stagePages } from './pages.js';
import { stageReference } from './reference.js';

const { base } = parseArgs({ options: { base: { type: 'string', default: '/' } } }).values;
const site = join(root, 'site');
const stage = join(site, 'generated');

rmSync(stage, { recursive: true, force: true });
stagePages(stage);
pnpm('--filter', '@alm/linalg', '--silent', 'generate');
const playground = ['--outDir', join(stage, 'public/playground'), '--emptyOutDir', '--logLevel', 'error'];
pnpm('--filter', '@alm/playground', '--silent', 'bundle', ...playground);
await stageReference(stage);
await build(site, { base });
const dead = deadAnchors(join(site, 'dist'), base);
if (dead.length > 0) throw new Error(`These links lead to no heading:\n${dead.join('\n')}`);
