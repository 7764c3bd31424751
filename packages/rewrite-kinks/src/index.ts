import type { Plugin } from '@alm/core';
import { kinks } from './kinks.js';

export { kinks };
/** @internal */
export { localFormulas } from './local/formulas.js';

/** Registers the rewrite `kinks`. */
const plugin: Plugin = { name: '@alm/rewrite-kinks', contract: 1, rewrites: { kinks } };
export default plugin;
