import type { Plugin } from '@alm/core';

const plugin: Plugin = { name: '@alm/inner-low-rank', contract: 1 };
export default plugin;
