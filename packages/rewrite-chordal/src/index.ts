import type { Plugin } from '@alm/core';
import { chordal, type ChordalOptions } from './chordal.js';

export { chordal, type ChordalOptions };

/** Registers the rewrite `chordal`. */
const plugin: Plugin = { name: '@alm/rewrite-chordal', contract: 1, rewrites: { chordal } };
export default plugin;
