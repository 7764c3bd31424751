import type { Plugin } from '@alm/core';

const plugin: Plugin = { name: '@alm/inner-semismooth', contract: 1 };
export default plugin;
