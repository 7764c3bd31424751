import type { Plugin } from '@alm/core';
import { presolve, type PresolveOptions } from './presolve.js';

export { presolve, type PresolveOptions };

/** Registers the rewrite `presolve`. */
const plugin: Plugin = { name: '@alm/rewrite-presolve', contract: 1, rewrites: { presolve } };
export default plugin;
