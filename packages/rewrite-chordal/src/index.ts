import type { Plugin } from '@alm/core';

const plugin: Plugin = { name: '@alm/rewrite-chordal', contract: 1 };
export default plugin;
