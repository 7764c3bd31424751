import type { PluginEntries } from './contracts/plugin.js';

export type PluginKind = keyof PluginEntries;
/** The kinds of which a solve chooses one by name, as in `inner: 'lbfgs'`. A problem names its own cones, and rewrites are a list. */
export type PartKind = Exclude<PluginKind, 'cones' | 'rewrites'>;

/** What each kind is called in messages. Every list of kinds comes from this one. */
export const KIND_LABELS: Readonly<Record<PluginKind, string>> = {
  phi: 'Φ',
  inner: 'inner solver',
  multipliers: 'multiplier rule',
  penalty: 'penalty rule',
  schedule: 'schedule',
  cones: 'cone',
  rewrites: 'rewrite',
};

export const PLUGIN_KINDS = /* @__PURE__ */ Object.keys(KIND_LABELS) as readonly PluginKind[];
export const PART_KINDS = /* @__PURE__ */ PLUGIN_KINDS.filter(
  (kind) => kind !== 'cones' && kind !== 'rewrites',
) as readonly PartKind[];
