import type { Plugin } from '@alm/core';
import { lowRank, type LowRankOptions } from './low-rank.js';

export { lowRank, type LowRankOptions };

/** Registers `low-rank`. */
const plugin: Plugin = { name: '@alm/inner-low-rank', contract: 1, inner: { 'low-rank': lowRank } };
export default plugin;
