import type { Plugin } from '@alm/core';
import { semismooth } from './semismooth.js';

export { semismooth, type SemismoothOptions } from './semismooth.js';

/** Registers `semismooth`. */
const plugin: Plugin = { name: '@alm/inner-semismooth', contract: 1, inner: { semismooth } };
export default plugin;
