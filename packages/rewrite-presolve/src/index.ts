import type { Plugin } from '@alm/core';

const plugin: Plugin = { name: '@alm/rewrite-presolve', contract: 1 };
export default plugin;
