import type { Plugin } from '@alm/core';
import { sums } from './sums.js';

export { sums };

/** Registers the rewrite `sums`. */
const plugin: Plugin = { name: '@alm/rewrite-sums', contract: 1, rewrites: { sums } };
export default plugin;
