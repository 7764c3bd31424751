import type { Plugin } from '@alm/core';
import { newton } from './newton.js';

export { newton } from './newton.js';
export type { NewtonOptions } from './options.js';

/** Registers the inner solver `newton`. */
const plugin: Plugin = { name: '@alm/inner-newton', contract: 1, inner: { newton } };
export default plugin;
